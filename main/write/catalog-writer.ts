/** Writing a draft's catalogs. A page or head that has not changed keeps its objects. */
import { sum } from '../../shared/lists.ts'
import { ROOT } from '../ces/forest.ts'
import { areEqual, type Twins } from '../format/bytes.ts'
import { type CatalogHead, encodeHead, encodePage, MAX_ENTRIES, type PageRef } from '../format/catalog.ts'
import type { Entry } from '../format/entry.ts'
import { HEAD, MAX_CATALOG_BYTES, PAGE, tooManyEntries } from '../read/catalogs.ts'
import type { Draft } from './draft.ts'
import { repageRuns } from './repage.ts'
import { isSound, type Pending, stage } from './stage.ts'

/** About a thousand entries of a catalog. */
export const PAGE_WEIGHT = 256 * 1024

export function weighEntry(entry: Entry): number {
  return Math.max(256, entry.path.length * 3 + entry.packs.length * 80)
}

function pageRef(twins: Twins, entries: readonly Entry[]): PageRef {
  const files = sum(entries, (entry) => (entry.folder ? 0 : 1))
  const bytes = sum(entries, (entry) => entry.size)
  return { twins, firstPath: entries[0]!.path, entries: entries.length, files, bytes }
}

/** Each label's pages, by label number. */
async function writePages(draft: Draft): Promise<PageRef[][]> {
  const pending: Pending[] = []
  const all = draft.state.labels.map(({ id, tag }) => {
    const old = (draft.basePages.get(tag) ?? []).filter((page) => isSound(draft, page.ref.twins))
    const paged = old.map(({ ref, entries }) => ({ ref, items: entries }))
    const refs: PageRef[] = []
    repageRuns(paged, draft.shelf(id).runs, weighEntry, PAGE_WEIGHT).forEach((page, at) => {
      if ('ref' in page) return void (refs[at] = page.ref)
      pending.push({
        key: draft.hierarchy.keyOf(id),
        encode: () => encodePage(page.items),
        done(twins) {
          refs[at] = pageRef(twins, page.items)
          draft.copy.records.remember(PAGE, twins, page.items as Entry[])
        },
      })
    })
    return refs
  })
  await stage(draft, 'catalog', pending)
  const sizeOf = (id: string): number => draft.staged.get(id)?.size ?? draft.base!.root.objects.get(id)!
  const refs = all.flat()
  const bytes = sum(refs, (ref) => sizeOf(ref.twins[0]))
  if (sum(refs, (ref) => ref.entries) > MAX_ENTRIES || bytes > MAX_CATALOG_BYTES) throw tooManyEntries()
  return all
}

export async function writeCatalogs(draft: Draft): Promise<{ heads: Map<string, Twins>; pages: Twins[] }> {
  const { labels, forest, compiled } = draft.hierarchy
  const pages = await writePages(draft)
  const children = labels.map((): string[] => [])
  forest.forEach((parent, z) => parent !== ROOT && children[parent]!.push(labels[z]!.tag))
  const old = new Map(draft.base?.catalogs.all.map((catalog) => [catalog.tag, catalog]))
  const heads = new Map<string, Twins>()
  const pending: Pending[] = []
  await draft.work.loop(labels.entries(), ([z, { id, name, tag }]) => {
    const covers = compiled.poset.covers(z).map((y) => labels[y]!.tag)
    const head: CatalogHead = { name, children: children[z]!.sort(), covers: covers.sort(), pages: pages[z]! }
    const bytes = encodeHead(head)
    const before = old.get(tag)
    if (before && isSound(draft, before.twins) && areEqual(encodeHead(before.head), bytes)) {
      return void heads.set(tag, before.twins)
    }
    const done = (twins: Twins): void => {
      heads.set(tag, twins)
      draft.copy.records.remember(HEAD, twins, head)
    }
    pending.push({ key: draft.hierarchy.keyOf(id), encode: () => bytes, done })
  })
  await stage(draft, 'catalog', pending)
  return { heads, pages: pages.flat().map((ref) => ref.twins) }
}
