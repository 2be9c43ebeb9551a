/** Moving file contents into new packs under the current key: for compaction, relabelling and rotation. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import { type Entry, extentsOf, type Pack } from '../format/entry.ts'
import { errorOf, type Failure } from '../io/errors.ts'
import { inPackOrder, LARGE_FILE, partMaker } from '../read/parts.ts'
import type { Part } from '../store/packs.ts'
import type { Draft } from './draft.ts'
import { factsOf, Shelf } from './shelf.ts'

interface Piece {
  /** The run's place on its shelf, the entry's in the run, and the pack's in the entry. */
  run: number
  entry: number
  extent: number
  part: Part
}

export interface Unmoved {
  shelf: string
  entry: Entry
  failure: Failure
}

/** Which of a shelf's entries leave which packs. */
export type Selector = (entry: Entry, pack: Pack, shelf: string) => boolean

function planShelf(draft: Draft, shelf: string, moves: Selector, within?: ReadonlySet<string>): Piece[][] {
  const makePart = partMaker(draft.keys.vaultId)
  const small: Piece[] = []
  const large: Piece[][] = []
  let key: Uint8Array | undefined
  const plan = (entry: Entry, at: number, run: number): void => {
    if (!entry.packs.some((pack) => moves(entry, pack, shelf))) return
    extentsOf(entry).forEach((extent, index) => {
      if (!moves(entry, extent.pack, shelf)) return
      const piece = { run, entry: at, extent: index, part: makePart(extent, (key ??= draft.keyOf(shelf))) }
      piece.part.pack.folder = draft.foreignPacks.get(extent.pack.id)
      if (entry.size >= LARGE_FILE || entry.packs.length > 1) large.push([piece])
      else small.push(piece)
    })
  }
  draft.shelf(shelf).runs.forEach((entries, run) => {
    const isConcerned = !within || [...factsOf(entries).live.keys()].some((id) => within.has(id))
    if (isConcerned) entries.forEach((entry, at) => plan(entry, at, run))
  })
  return [...large, ...inPackOrder(small)]
}

interface Options {
  /** No file leaves any other pack, so the runs that use none of these are passed over. */
  within?: ReadonlySet<string>
  count?: (bytes: number) => void
}

/** Contents that cannot be read stay where they are, and are returned. */
export async function repack(
  draft: Draft,
  moves: Selector,
  { within, count }: Options = {},
): Promise<Unmoved[]> {
  const { work, copy } = draft
  const jobs = draft.shelves.flatMap((shelf) =>
    planShelf(draft, shelf, moves, within).map((pieces) => ({ shelf, pieces })),
  )
  if (jobs.length === 0) return []
  const bytesOf = (pieces: Piece[]): number => sum(pieces, (piece) => piece.part.length)
  const total = sum(jobs, (job) => bytesOf(job.pieces))
  draft.repackedBytes += total
  count ??= work.phase('reencrypt', 'bytes', total)
  /** For each shelf, copies of the runs that change, by their places. */
  const changed = new Map<string, Entry[][]>()
  const failures: { shelf: string; entries: Entry[]; at: number; failure: Failure }[] = []

  await work.each(jobs, async ({ shelf, pieces }) => {
    const sealing = draft.newSealing(shelf)
    const parts = pieces.map((piece) => piece.part)
    const { staged, length, places } = await work.run('repackParts', { vault: copy.path, sealing, parts })
    const pack = staged && draft.addPack(staged, sealing, length)
    const alone = [pack!]
    const copies = changed.get(shelf) ?? []
    changed.set(shelf, copies)
    pieces.forEach(({ run, entry: at, extent }, index) => {
      const entries = (copies[run] ??= [...draft.shelf(shelf).runs[run]!])
      const [place, entry] = [places[index]!, entries[at]!]
      if (typeof place !== 'number') return void failures.push({ shelf, entries, at, failure: place })
      const packs =
        entry.packs.length === 1 ? alone : entry.packs.map((old, each) => (each === extent ? pack! : old))
      entries[at] = { ...entry, packs, offset: extent === 0 ? place : entry.offset }
    })
    count(bytesOf(pieces))
  })
  for (const [shelf, copies] of changed)
    draft.setShelf(shelf, new Shelf(draft.shelf(shelf).runs.map((run, at) => copies[at] ?? run)))
  return failures.map(({ shelf, entries, at, failure }) => ({ shelf, failure, entry: entries[at]! }))
}

export function unmovedError({ entry, failure }: Unmoved): KeygroveError {
  if (failure.code === 'io') return errorOf(failure)
  return new KeygroveError(
    failure.code,
    `"${entry.path}" has to be encrypted anew, but its contents are damaged or missing; verify and repair the vault first.`,
  )
}
