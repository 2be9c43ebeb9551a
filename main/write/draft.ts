/** A change to a vault in the making. Nothing of it shows until `commit`. */
import { pushTo } from '../../shared/lists.ts'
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
import { hasBelow, inCatalogOrder, mentions, packsOf, type Run, Shelf } from './shelf.ts'

/** The history's place among a draft's shelves, which are otherwise named by label id. No id is empty. */
export const HISTORY = ''

/** For so many, asking each run is quicker than looking at each entry. */
const FEW_IDS = 16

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
  readonly #shelves = new Map<string, Shelf>()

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
    this.#shelves.set(HISTORY, new Shelf(this.baseHistory.map((page) => page.items)))
    for (const page of start.pages ?? []) pushTo(this.basePages, page.catalog.tag, page)
    for (const { id, tag } of this.state.labels)
      this.#shelves.set(id, new Shelf(this.basePages.get(tag)?.map((page) => page.entries)))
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

  shelf(name: string): Shelf {
    return this.#shelves.get(name) ?? new Shelf()
  }

  /** A label's in path order, and the history's oldest first. */
  entriesOf(shelf: string): readonly Entry[] {
    return this.shelf(shelf).entries
  }

  /** Every file, and every folder that stands by itself, for which `counts` holds. Only the runs of `among` are looked at. */
  holders(counts: (entry: Entry) => boolean, among = (shelf: Shelf): readonly Run[] => shelf.runs): Holder[] {
    const holders: Holder[] = []
    for (const labelId of this.labelIds) {
      for (const run of among(this.shelf(labelId)))
        for (const entry of run) if (!entry.implied && counts(entry)) holders.push({ entry, labelId })
    }
    return holders
  }

  /** Takes out of `ids` those of files that are in the vault or its history. */
  dropPresent(ids: Set<number>): void {
    const few = ids.size <= FEW_IDS ? [...ids] : undefined
    for (const run of this.shelves.flatMap((name) => this.shelf(name).runs))
      if (!few || few.some((id) => mentions(run, id))) for (const { id } of run) ids.delete(id)
  }

  setShelf(name: string, shelf: Shelf): void {
    this.#shelves.set(name, shelf)
  }

  /** Takes a label's entries in any order, and drops the implied folders that nothing implies. */
  setEntries(shelf: string, entries: Entry[]): void {
    if (shelf === HISTORY) return this.setShelf(shelf, new Shelf([entries]))
    entries.sort(inCatalogOrder)
    const solid = entries.filter((entry) => !entry.implied)
    const isKept = ({ implied, path }: Entry, at: number): boolean =>
      !implied || (entries[at - 1]?.path !== path && hasBelow(solid, path))
    this.setShelf(shelf, new Shelf([solid.length === entries.length ? solid : entries.filter(isKept)]))
  }

  keyOf(shelf: string): Uint8Array {
    return shelf === HISTORY ? this.keys.historyKey : this.hierarchy.keyOf(shelf)
  }

  /** For a committed draft that stays in reach while the next one is made. */
  forgetEntries(): void {
    this.basePages.clear()
    this.#shelves.clear()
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
