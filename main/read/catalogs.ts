/** The catalogs that a caller's secrets open under one root. Pages are read when they are first needed. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import { prfOf } from '../ces/prf.ts'
import { childSecret, labelKey } from '../ces/scheme.ts'
import { damaged, fromHex, type Twins } from '../format/bytes.ts'
import { type CatalogHead, decodeHead, decodePage, MAX_ENTRIES, type PageRef } from '../format/catalog.ts'
import { type Entry, NO_PACKS, type Pack } from '../format/entry.ts'
import { objectKey } from '../format/object.ts'
import type { Root } from '../format/root.ts'
import type { StoredRecord } from '../store/records.ts'
import type { Reading } from './access.ts'
import type { Hierarchy } from './hierarchy.ts'
import { listedSize, type RecordCache, type RecordType } from './record-cache.ts'

export const MAX_CATALOG_BYTES = 1024 ** 3
/** Of all heads together; the largest policy and catalog need well under half. */
const MAX_HEAD_BYTES = 256 * 1024 ** 2
export const HEAD: RecordType<CatalogHead> = { kind: 'catalog', name: 'head', decode: decodeHead }
export const PAGE: RecordType<Entry[]> = { kind: 'catalog', name: 'page', decode: decodePage }

export interface Catalog {
  tag: string
  /** The label's key. */
  key: Uint8Array
  twins: Twins
  head: CatalogHead
}

export interface Page {
  catalog: Catalog
  ref: PageRef
  entries: Entry[]
}

export function packKey(pack: Pack, key: Uint8Array, vaultId: string): Uint8Array {
  return pack.ownKey ? pack.keying : objectKey(key, pack.keying, vaultId, 'pack')
}

/** Entries that no longer need the label key they were written under: each pack carries its own key instead. */
export function withOwnKeys<E extends Entry>(
  entries: readonly E[],
  key: Uint8Array,
  vaultId: string,
  changes?: (entry: E) => Partial<E>,
): E[] {
  const converted = new Map<string, Pack>()
  const convert = (pack: Pack): Pack => {
    let own = converted.get(pack.id)
    if (!own) converted.set(pack.id, (own = { ...pack, keying: packKey(pack, key, vaultId), ownKey: true }))
    return own
  }
  // Neighbours in one pack share one array, and go on sharing it.
  let [before, after] = [NO_PACKS, NO_PACKS]
  return entries.map((entry) => {
    if (entry.size === 0) return changes ? { ...entry, ...changes(entry) } : entry
    if (entry.packs !== before) [before, after] = [entry.packs, entry.packs.map(convert)]
    return { ...entry, ...changes?.(entry), packs: after }
  })
}

export function tooManyEntries(): KeygroveError {
  return new KeygroveError(
    'over-limit',
    `A vault holds at most ${MAX_ENTRIES.toLocaleString('en')} files, with 1 GiB of names; split it between several vaults.`,
  )
}

/** A page that is still to be read. `next` is the first path of the one after it. */
type Wanted = Omit<Page, 'entries'> & StoredRecord & { next: string | undefined }

const PAGES_AT_A_GLANCE = 8

export class Catalogs {
  readonly all: Catalog[] = []
  /** Heads and pages of which neither twin can be read, by the first twin's id. */
  readonly lost = new Map<string, KeygroveError>()
  readonly root: Root
  readonly #records: RecordCache
  #headBytes = 0

  private constructor(root: Root, records: RecordCache) {
    this.root = root
    this.#records = records
  }

  static async ofOwner(
    work: Reading,
    records: RecordCache,
    root: Root,
    hierarchy: Hierarchy,
  ): Promise<Catalogs> {
    const catalogs = new Catalogs(root, records)
    await catalogs.#openHeads(
      work,
      hierarchy.labels.map(({ id, tag }) => ({ tag, key: hierarchy.keyOf(id) })),
    )
    return catalogs.#withinLimits()
  }

  /** Derives every key that the held secrets reach, from the anchors down the forest (Derive, Section 3.1). */
  static async ofReader(
    work: Reading,
    records: RecordCache,
    root: Root,
    held: Record<string, string>,
  ): Promise<Catalogs> {
    const catalogs = new Catalogs(root, records)
    const prf = prfOf(root.prf)
    const secrets = new Map<string, Uint8Array>(Object.entries(held).map(([tag, hex]) => [tag, fromHex(hex)]))
    for (let level = [...secrets.keys()]; level.length > 0;) {
      const opened = await catalogs.#openHeads(
        work,
        level.map((tag) => ({ tag, key: labelKey(prf, secrets.get(tag)!, fromHex(tag)) })),
      )
      level = []
      for (const { tag, head } of opened) {
        for (const child of head.children) {
          if (secrets.has(child) || !root.catalogs.has(child)) continue
          secrets.set(child, childSecret(prf, secrets.get(tag)!, fromHex(child)))
          level.push(child)
        }
      }
    }
    return catalogs.#withinLimits()
  }

  /** The readable pages that may hold `under` or something below it. Others join `lost`. */
  pages(work: Reading, under = ''): Promise<Page[]> {
    return this.#read(work, this.#overlapping(under))
  }

  /** A few pages that name much of what lies directly in a folder. Undefined if reading them all is as quick. */
  async glance(work: Reading, folder: string): Promise<Page[] | undefined> {
    const all = this.#overlapping(folder)
    if (all.filter(({ twins }) => !this.#records.has(twins)).length <= 2 * PAGES_AT_A_GLANCE) return undefined
    const prefix = folder && `${folder}/`
    const childOf = (path = ''): string | undefined =>
      path.startsWith(prefix) ? path.slice(prefix.length).split('/', 1)[0] : undefined
    // Of the pages that one subfolder fills, the last will do.
    const telling = all.filter(({ ref, next }) => childOf(ref.firstPath) !== childOf(next))
    const first = telling
      .toSorted((a, b) => (a.ref.firstPath < b.ref.firstPath ? -1 : 1))
      .slice(0, PAGES_AT_A_GLANCE)
    return this.#read(
      work,
      telling.filter((page) => first.includes(page)),
    )
  }

  #overlapping(under: string): Wanted[] {
    return this.all.flatMap((catalog) =>
      catalog.head.pages.flatMap((ref, at, refs) => {
        const next = refs[at + 1]?.firstPath
        // '0' is the character after '/'.
        const overlaps = under === '' || (ref.firstPath < `${under}0` && (next === undefined || next > under))
        return overlaps ? [{ catalog, ref, next, key: catalog.key, twins: ref.twins }] : []
      }),
    )
  }

  async #read(work: Reading, wanted: Wanted[]): Promise<Page[]> {
    const loaded = await this.#records.load(work, this.root, PAGE, wanted)
    return wanted.flatMap(({ catalog, ref, next }, at) => {
      const result = loaded[at]!
      const entries = result instanceof KeygroveError ? result : checked(result, ref, next)
      if (entries instanceof KeygroveError) this.lost.set(ref.twins[0], entries)
      else this.lost.delete(ref.twins[0])
      return entries instanceof KeygroveError ? [] : [{ catalog, ref, entries }]
    })
  }

  async #openHeads(work: Reading, labels: { tag: string; key: Uint8Array }[]): Promise<Catalog[]> {
    const wanted = labels.flatMap((label) => {
      const twins = this.root.catalogs.get(label.tag)
      return twins ? [{ ...label, twins }] : []
    })
    this.#headBytes += sum(wanted, ({ twins }) => listedSize(this.root, twins))
    if (this.#headBytes > MAX_HEAD_BYTES) throw tooManyEntries()
    const heads = await this.#records.load(work, this.root, HEAD, wanted)
    const opened = wanted.flatMap((label, at) => {
      const head = heads[at]!
      if (head instanceof KeygroveError) this.lost.set(label.twins[0], head)
      return head instanceof KeygroveError ? [] : [{ ...label, head }]
    })
    for (const catalog of opened) this.all.push(catalog)
    return opened
  }

  /** A reader may not trust the owner, so the heads' claims are capped before any page is read. */
  #withinLimits(): this {
    let entries = 0
    let bytes = 0
    for (const { head } of this.all) {
      for (const page of head.pages) {
        entries += page.entries
        bytes += listedSize(this.root, page.twins)
      }
    }
    if (entries > MAX_ENTRIES || bytes > MAX_CATALOG_BYTES) throw tooManyEntries()
    return this
  }
}

function checked(entries: Entry[], ref: PageRef, next: string | undefined): Entry[] | KeygroveError {
  const matches =
    entries.length === ref.entries &&
    entries[0]?.path === ref.firstPath &&
    (next === undefined || entries.at(-1)!.path < next)
  return matches ? entries : damaged('A catalog', 'a page is not what its head says')
}
