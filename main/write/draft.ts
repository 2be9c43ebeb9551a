/** A change to a vault in the making. Nothing of it shows until `commit`. */
import { pushTo } from '../../shared/lists.ts'
import { byPath } from '../../shared/paths.ts'
import type { PrfName } from '../../shared/policy.ts'
import type { Entry, Pack } from '../format/entry.ts'
import type { Version } from '../format/history.ts'
import { newId } from '../format/ids.ts'
import { newSealing, type Sealing } from '../format/object.ts'
import type { OwnerState, Rule } from '../format/owner-state.ts'
import type { OwnerKeys } from '../format/signature.ts'
import type { Page } from '../read/catalogs.ts'
import type { Copy, Snapshot } from '../read/copy.ts'
import { Hierarchy } from '../read/hierarchy.ts'
import type { HistoryPage } from '../read/history.ts'
import type { Staged } from '../store/object-writer.ts'
import type { Work } from '../work/work.ts'
import { DraftRules } from './draft-rules.ts'

/** The history's place among a draft's shelves, which are otherwise named by label id. No id is empty. */
export const HISTORY = ''

/** An entry, and the id of the label that it is under. */
export interface Holder {
  entry: Entry
  labelId: string
}

export interface DraftStart {
  prf: PrfName
  state: OwnerState
  base?: Snapshot
  pages?: Page[]
  history?: HistoryPage[]
  rules?: Rule[]
}

export class Draft {
  /** Of the commit that the draft will be. */
  readonly id = newId()
  readonly copy: Copy
  readonly work: Work
  readonly keys: OwnerKeys
  readonly prf: PrfName
  /** Absent for a new vault. */
  readonly base: Snapshot | undefined
  /** The base's pages by tag. */
  readonly basePages = new Map<string, Page[]>()
  readonly baseHistory: HistoryPage[]
  readonly rules: DraftRules
  /** Bytes of contents that the draft has set out to move into new packs. */
  repackedBytes = 0
  generation: number
  state: OwnerState
  hierarchy: Hierarchy
  readonly staged = new Map<string, Staged>()
  /** Objects that are damaged or missing. A record with such a twin is written anew. */
  readonly faulty = new Set<string>()
  /** The folders of other copies, by the ids of the packs that are to be read there. */
  readonly foreignPacks = new Map<string, string>()
  /** A label's entries in path order, and the history's oldest first. */
  readonly #entries = new Map<string, readonly Entry[]>()

  constructor(copy: Copy, work: Work, start: DraftStart) {
    this.copy = copy
    this.work = work
    this.keys = copy.keys!
    this.prf = start.prf
    this.base = start.base
    this.generation = (start.base?.root.generation ?? 0) + 1
    this.state = { ...start.state }
    this.hierarchy =
      start.base?.owner?.hierarchy ?? new Hierarchy(start.state.labels, start.state.users, start.prf)
    this.rules = new DraftRules(start.rules ?? [], this)
    this.baseHistory = start.history ?? []
    this.#entries.set(
      HISTORY,
      this.baseHistory.flatMap((page) => page.items),
    )
    for (const page of start.pages ?? []) pushTo(this.basePages, page.catalog.tag, page)
    for (const { id, tag } of this.state.labels) {
      const lists = this.basePages.get(tag)?.map((page) => page.entries) ?? []
      this.#entries.set(id, ([] as Entry[]).concat(...lists))
    }
  }

  /** For an entry that this commit changes. */
  get stamp(): Pick<Entry, 'changed' | 'changedIn'> {
    return { changed: this.id, changedIn: this.generation }
  }

  get labelIds(): string[] {
    return this.state.labels.map((label) => label.id)
  }

  get shelves(): string[] {
    return [...this.labelIds, HISTORY]
  }

  get versions(): readonly Version[] {
    return this.entriesOf(HISTORY) as readonly Version[]
  }

  entriesOf(shelf: string): readonly Entry[] {
    return this.#entries.get(shelf) ?? []
  }

  /** Every file, and every folder that stands by itself, for which `counts` holds. */
  holders(counts: (entry: Entry) => boolean): Holder[] {
    return this.labelIds.flatMap((labelId) =>
      this.entriesOf(labelId)
        .filter((entry) => !entry.implied && counts(entry))
        .map((entry) => ({ entry, labelId })),
    )
  }

  /** Takes a label's entries in any order, and drops the implied folders that nothing implies. */
  setEntries(shelf: string, entries: Entry[]): void {
    if (shelf === HISTORY) return void this.#entries.set(shelf, entries)
    entries.sort((a, b) => byPath(a, b) || Number(a.implied) - Number(b.implied))
    const solid = entries.filter((entry) => !entry.implied)
    const isKept = ({ implied, path }: Entry, at: number): boolean =>
      !implied || (entries[at - 1]?.path !== path && hasBelow(solid, path))
    this.#entries.set(shelf, solid.length === entries.length ? solid : entries.filter(isKept))
  }

  keyOf(shelf: string): Uint8Array {
    return shelf === HISTORY ? this.keys.historyKey : this.hierarchy.keyOf(shelf)
  }

  /** For a committed draft that stays in reach while the next one is made. */
  forgetEntries(): void {
    this.basePages.clear()
    this.#entries.clear()
  }

  /** The entries' contents lie in another folder until they are encrypted anew. */
  readFrom(folder: string, entries: Iterable<Entry>): void {
    for (const id of packsOf(entries).keys()) this.foreignPacks.set(id, folder)
  }

  newSealing(shelf: string): Sealing {
    return newSealing(this.keyOf(shelf), this.keys.vaultId, 'pack')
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

export function packsOf(entries: Iterable<Entry>): Map<string, Pack> {
  const packs = new Map<string, Pack>()
  let last: readonly Pack[] | undefined
  for (const entry of entries) {
    if (entry.packs !== last) for (const pack of (last = entry.packs)) packs.set(pack.id, pack)
  }
  return packs
}
