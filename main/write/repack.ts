/** Moving file contents into new packs under the current key: for compaction, relabelling and rotation. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import { type Entry, extentsOf, type Pack } from '../format/entry.ts'
import { errorOf, type Failure } from '../io/errors.ts'
import { inPackOrder, LARGE_FILE, partMaker } from '../read/parts.ts'
import type { Part } from '../store/packs.ts'
import type { Draft } from './draft.ts'

interface Piece {
  /** The entry's place on its shelf, and the pack's place in the entry. */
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

function planShelf(draft: Draft, shelf: string, moves: Selector): Piece[][] {
  const makePart = partMaker(draft.keys.vaultId)
  const small: Piece[] = []
  const large: Piece[][] = []
  draft.entriesOf(shelf).forEach((entry, at) => {
    if (!entry.packs.some((pack) => moves(entry, pack, shelf))) return
    extentsOf(entry).forEach((extent, index) => {
      if (!moves(entry, extent.pack, shelf)) return
      const piece = { entry: at, extent: index, part: makePart(extent, draft.keyOf(shelf)) }
      piece.part.pack.folder = draft.foreignPacks.get(extent.pack.id)
      if (entry.size >= LARGE_FILE || entry.packs.length > 1) large.push([piece])
      else small.push(piece)
    })
  })
  return [...large, ...inPackOrder(small)]
}

/** Contents that cannot be read stay where they are, and are returned. */
export async function repack(
  draft: Draft,
  moves: Selector,
  count?: (bytes: number) => void,
): Promise<Unmoved[]> {
  const { work, copy } = draft
  const jobs = draft.shelves.flatMap((shelf) =>
    planShelf(draft, shelf, moves).map((pieces) => ({ shelf, pieces })),
  )
  if (jobs.length === 0) return []
  const bytesOf = (pieces: Piece[]): number => sum(pieces, (piece) => piece.part.length)
  const total = sum(jobs, (job) => bytesOf(job.pieces))
  draft.repackedBytes += total
  count ??= work.phase('reencrypt', 'bytes', total)
  const changed = new Map<string, Entry[]>()
  const failures: { shelf: string; at: number; failure: Failure }[] = []

  await work.each(jobs, async ({ shelf, pieces }) => {
    const sealing = draft.newSealing(shelf)
    const parts = pieces.map((piece) => piece.part)
    const { staged, length, places } = await work.run('repackParts', { vault: copy.path, sealing, parts })
    const pack = staged && draft.addPack(staged, sealing, length)
    const alone = [pack!]
    const entries = changed.get(shelf) ?? [...draft.entriesOf(shelf)]
    changed.set(shelf, entries)
    pieces.forEach(({ entry: at, extent }, index) => {
      const [place, entry] = [places[index]!, entries[at]!]
      if (typeof place !== 'number') return void failures.push({ shelf, at, failure: place })
      const packs =
        entry.packs.length === 1 ? alone : entry.packs.map((old, each) => (each === extent ? pack! : old))
      entries[at] = { ...entry, packs, offset: extent === 0 ? place : entry.offset }
    })
    count(bytesOf(pieces))
  })
  const unmoved = failures.map(({ shelf, at, failure }) => ({
    shelf,
    failure,
    entry: changed.get(shelf)![at]!,
  }))
  for (const [shelf, entries] of changed) draft.setEntries(shelf, entries)
  return unmoved
}

export function unmovedError({ entry, failure }: Unmoved): KeygroveError {
  if (failure.code === 'io') return errorOf(failure)
  return new KeygroveError(
    failure.code,
    `"${entry.path}" has to be encrypted anew, but its contents are damaged or missing; verify and repair the vault first.`,
  )
}
