/** A change to a vault in the making. Nothing of it shows until `commit`. */
import { byPath } from '../../shared/paths.ts'
import type { PrfName } from '../../shared/policy.ts'
import { type Entry, NO_PACKS, type Pack } from '../format/catalog.ts'
import { newSealing, type Sealing } from '../format/object.ts'
import type { OwnerState } from '../format/owner-state.ts'
import type { OwnerKeys } from '../format/signature.ts'
import { packKey, type Page } from '../read/catalogs.ts'
import type { Copy, Snapshot } from '../read/copy.ts'
import { Hierarchy } from '../read/hierarchy.ts'
import type { Staged } from '../store/object-writer.ts'
import type { Work } from '../work/work.ts'

export class Draft {
  readonly copy: Copy
  readonly work: Work
  readonly keys: OwnerKeys
  readonly prf: PrfName
  /** Absent for a new vault. */
  readonly base: Snapshot | undefined
  /** The base's pages by tag. */
  readonly basePages = new Map<string, Page[]>()
  generation: number
  state: OwnerState
  hierarchy: Hierarchy
  readonly staged = new Map<string, Staged>()
  /** Objects that are damaged or missing. A record with such a twin is written anew. */
  readonly faulty = new Set<string>()
  /** Entries by label id, in path order. */
  readonly #entries = new Map<string, readonly Entry[]>()

  constructor(
    copy: Copy,
    work: Work,
    start: { prf: PrfName; state: OwnerState; base?: Snapshot; pages?: Page[] },
  ) {
    this.copy = copy
    this.work = work
    this.keys = copy.keys!
    this.prf = start.prf
    this.base = start.base
    this.generation = (start.base?.root.generation ?? 0) + 1
    this.state = { ...start.state }
    this.hierarchy =
      start.base?.owner?.hierarchy ?? new Hierarchy(start.state.labels, start.state.users, start.prf)
    for (const page of start.pages ?? []) {
      const pages = this.basePages.get(page.catalog.tag)
      if (pages) pages.push(page)
      else this.basePages.set(page.catalog.tag, [page])
    }
    for (const { id, tag } of this.state.labels) {
      const lists = this.basePages.get(tag)?.map((page) => page.entries) ?? []
      this.#entries.set(id, ([] as Entry[]).concat(...lists))
    }
  }

  get labelIds(): string[] {
    return this.state.labels.map((label) => label.id)
  }

  entriesOf(labelId: string): readonly Entry[] {
    return this.#entries.get(labelId) ?? []
  }

  /** Takes entries in any order. A folder needs no entry once something of its label lies below it. */
  setEntries(labelId: string, entries: Entry[]): void {
    entries.sort(byPath)
    this.#entries.set(
      labelId,
      entries.filter((entry) => !entry.folder || !hasBelow(entries, entry.path)),
    )
  }

  /** For a committed draft that stays in reach while the next one is made. */
  forgetEntries(): void {
    this.basePages.clear()
    this.#entries.clear()
  }

  newSealing(labelId: string): Sealing {
    return newSealing(this.hierarchy.keyOf(labelId), this.keys.vaultId, 'pack')
  }

  /** Takes a staged pack into the draft. */
  addPack(staged: Staged, sealing: Sealing, length: number): Pack {
    this.staged.set(staged.id, staged)
    return { id: staged.id, length, keying: sealing.salt, ownKey: false }
  }
}

/** The first place in entries sorted by path whose path is not before `path`. */
function lowerBound(entries: readonly Entry[], path: string): number {
  let [low, high] = [0, entries.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (entries[middle]!.path < path) low = middle + 1
    else high = middle
  }
  return low
}

export function entryAt(entries: readonly Entry[], path: string): Entry | undefined {
  const entry = entries[lowerBound(entries, path)]
  return entry?.path === path ? entry : undefined
}

export function hasBelow(entries: readonly Entry[], folder: string): boolean {
  return entries[lowerBound(entries, `${folder}/`)]?.path.startsWith(`${folder}/`) ?? false
}

/** Entries that no longer need the label key they were written under: each pack carries its own key instead. */
export function withOwnKeys(entries: readonly Entry[], key: Uint8Array, vaultId: string): Entry[] {
  const converted = new Map<string, Pack>()
  const convert = (pack: Pack): Pack => {
    let own = converted.get(pack.id)
    if (!own) converted.set(pack.id, (own = { ...pack, keying: packKey(pack, key, vaultId), ownKey: true }))
    return own
  }
  // Neighbours in one pack share one array, and go on sharing it.
  let [before, after] = [NO_PACKS, NO_PACKS]
  return entries.map((entry) => {
    if (entry.size === 0) return entry
    if (entry.packs !== before) [before, after] = [entry.packs, entry.packs.map(convert)]
    return { ...entry, packs: after }
  })
}

export function packsOf(entries: Iterable<Entry>): Map<string, Pack> {
  const packs = new Map<string, Pack>()
  let last: readonly Pack[] | undefined
  for (const entry of entries) {
    if (entry.packs !== last) for (const pack of (last = entry.packs)) packs.set(pack.id, pack)
  }
  return packs
}
