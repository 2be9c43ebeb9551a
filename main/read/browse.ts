/** The index of an open vault, in memory, which serves listing, sorting, paging and search. */
import type { BrowsePage, BrowseQuery, BrowseRow } from '../../shared/files.ts'
import { fold, ordering } from '../../shared/matching.ts'
import { cleanPath, folderOf, nameOf } from '../../shared/paths.ts'
import type { Entry } from '../format/entry.ts'
import type { Reading } from './access.ts'
import type { Catalogs, Page } from './catalogs.ts'
import { folderBudget } from './folder-budget.ts'
import { byName, matching, type Row, rowOf, sorted } from './listing.ts'

const LISTS_KEPT = 4

interface Totals {
  size: number
  mtime: number
  changedIn: number
}

/** What of the vault is listed. */
export interface Outlook {
  /** Only these tags. */
  visible?: string[]
  /** By tag, the generation after which a file is new. */
  seen?: Map<string, number>
}

/** Each entry counts in its own folder, and each folder, deepest first, in its parent. */
function folderTotals(entries: Page['entries'], spend: (path: string) => void): Map<string, Totals> {
  const folders = new Map<string, Totals>([['', { size: 0, mtime: 0, changedIn: 0 }]])
  const count = (folder: string, size: number, mtime: number, changedIn: number): void => {
    for (let above = folder; !folders.has(above); above = folderOf(above)) {
      spend(above)
      folders.set(above, { size: 0, mtime, changedIn })
    }
    const totals = folders.get(folder)!
    totals.size += size
    totals.mtime = Math.max(totals.mtime, mtime)
    totals.changedIn = Math.max(totals.changedIn, changedIn)
  }
  for (const { path, folder, implied, size, mtimeMs, changedIn } of entries)
    if (!implied) count(folder ? path : folderOf(path), size, mtimeMs, changedIn)
  for (const [path, { size, mtime, changedIn }] of [...folders].sort((a, b) => b[0].length - a[0].length)) {
    count(folderOf(path), size, mtime, changedIn)
  }
  folders.delete('')
  return folders
}

/** What is worked out from one page. A commit that leaves the page alone leaves this too. */
interface Digest {
  tags: string[]
  folders: Map<string, Totals>
  /** By name, for each folder that was listed. Under null are all of them. */
  files: Map<string | null, Row[]>
}

type Rows = Record<BrowseRow['kind'], readonly Row[]>

function isDirectlyIn(path: string, prefix: string): boolean {
  return path.startsWith(prefix) && !path.includes('/', prefix.length)
}

export class FileIndex {
  readonly #digests = new WeakMap<readonly Entry[], Digest>()
  #indexed: Catalogs | undefined
  #names = new Map<string, string>()
  #ranks = new Map<string, number>()
  /** The last few folders, by name. */
  readonly #lists = new Map<string, Rows>()
  /** The last listing, which scrolling asks for again and again. */
  #listed: ({ id: string } & Rows) | undefined
  #queue: Promise<unknown> = Promise.resolve()

  /** Queries wait in turn, so none does another's work again. */
  browse(work: Reading, catalogs: Catalogs, query: BrowseQuery, outlook: Outlook): Promise<BrowsePage> {
    const answer = this.#queue.then(() => this.#answer(work, catalogs, query, outlook))
    this.#queue = answer.catch(() => undefined)
    return answer
  }

  #follow(catalogs: Catalogs): void {
    this.#indexed = catalogs
    this.#listed = undefined
    this.#lists.clear()
    this.#names = new Map(catalogs.all.map(({ tag, head }) => [tag, head.name]))
    const orderings = new Map([...this.#names].map(([tag, name]) => [tag, ordering(fold(name))]))
    const places = new Map([...new Set(orderings.values())].sort().map((each, at) => [each, at]))
    this.#ranks = new Map([...orderings].map(([tag, each]) => [tag, places.get(each)!]))
  }

  #digestOf({ catalog, entries }: Page, spend: (path: string) => void): Digest {
    let digest = this.#digests.get(entries)
    if (digest?.tags[0] !== catalog.tag)
      this.#digests.set(
        entries,
        (digest = { tags: [catalog.tag], folders: folderTotals(entries, spend), files: new Map() }),
      )
    return digest
  }

  /** What lies directly in a folder, or with null everything at any depth. */
  async #list(work: Reading, catalogs: Catalogs, folder: string | null, outlook: Outlook): Promise<Rows> {
    const id = JSON.stringify([folder, outlook.visible, outlook.seen && [...outlook.seen]])
    const rows =
      this.#lists.get(id) ??
      (await this.#rowsOf(work, await catalogs.pages(work, folder ?? ''), folder, outlook))
    this.#lists.set(id, rows)
    for (const old of [...this.#lists.keys()].slice(0, -LISTS_KEPT)) this.#lists.delete(old)
    return rows
  }

  async #rowsOf(
    work: Reading,
    pages: Page[],
    folder: string | null,
    { visible, seen }: Outlook,
  ): Promise<Rows> {
    const prefix = folder ? `${folder}/` : ''
    const belongs = (path: string): boolean => folder === null || isDirectlyIn(path, prefix)
    const [spend, shown] = [folderBudget(), visible && new Set(visible)]
    const [folders, runs] = [new Map<string, Row>(), [] as Row[][]]
    for (const page of pages) {
      if (shown && !shown.has(page.catalog.tag)) continue
      const { tags, folders: totals, files } = this.#digestOf(page, spend)
      for (const [path, { size, mtime, changedIn }] of totals) {
        if (!belongs(path)) continue
        const row = folders.get(path) ?? folders.set(path, rowOf(path, 0, mtime, [])).get(path)!
        row.size += size
        row.mtimeMs = Math.max(row.mtimeMs, mtime)
        row.isNew ||= changedIn > (seen?.get(tags[0]!) ?? Infinity)
        // The pages of one label stand together.
        if (row.tags.at(-1) !== tags[0]) row.tags.push(tags[0]!)
      }
      if (!files.has(folder)) {
        const entries = page.entries.filter((entry) => !entry.folder && belongs(entry.path))
        files.set(
          folder,
          entries
            .map(({ path, size, mtimeMs, changedIn }) => rowOf(path, size, mtimeMs, tags, changedIn))
            .sort(byName),
        )
      }
      runs.push(files.get(folder)!)
      await work.breathe()
    }
    return { folder: [...folders.values()].sort(byName), file: runs.flat().sort(byName) }
  }

  async #answer(
    work: Reading,
    catalogs: Catalogs,
    query: BrowseQuery,
    outlook: Outlook,
  ): Promise<BrowsePage> {
    // A page that was lost may have arrived since.
    if (catalogs !== this.#indexed || catalogs.lost.size > 0) this.#follow(catalogs)
    const { sort, descending, offset, limit, recent } = query
    const { visible, seen } = outlook
    const isNew = (kind: BrowseRow['kind'], row: Row): boolean =>
      kind === 'folder' ? row.isNew === true : row.changedIn > (seen?.get(row.tags[0]!) ?? Infinity)
    const [folder, search] = [cleanPath(query.folder), fold(query.search?.trim() ?? '')]
    const id = JSON.stringify([folder, search, recent, visible, seen && [...seen], sort, descending])
    const some = query.glance && !search && !recent && (await catalogs.glance(work, folder))
    let listed = this.#listed
    if (some || listed?.id !== id) {
      const all = some
        ? await this.#rowsOf(work, some, folder, outlook)
        : await this.#list(work, catalogs, search || recent ? null : folder, outlook)
      const prefix = folder && `${folder}/`
      const arrange = (rows: readonly Row[]): readonly Row[] => {
        const named = matching(rows, search)
        const found =
          (search || recent) && prefix ? named.filter(({ path }) => path.startsWith(prefix)) : named
        const rising = sorted(found, sort, this.#ranks)
        return descending ? rising.toReversed() : rising
      }
      listed = {
        id,
        folder: recent ? [] : arrange(all.folder),
        file: arrange(recent && seen ? all.file.filter((row) => isNew('file', row)) : all.file),
      }
      if (!some) this.#listed = listed
    }
    const among = (kind: BrowseRow['kind'], from: number): BrowseRow[] =>
      listed[kind].slice(Math.max(0, from), Math.max(0, from + limit)).map((row) => ({
        kind,
        path: row.path,
        name: nameOf(row.path),
        labels: row.tags.map((tag) => this.#names.get(tag)!).sort(),
        size: row.size,
        mtimeMs: row.mtimeMs,
        ...(isNew(kind, row) && { isNew: true }),
      }))
    return {
      total: listed.folder.length + listed.file.length,
      rows: [...among('folder', offset), ...among('file', offset - listed.folder.length)],
      ...(some && { partial: true }),
    }
  }
}
