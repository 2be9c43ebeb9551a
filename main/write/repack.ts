/** Moving file contents into new packs under the current key: for compaction, relabelling and rotation. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import { type Entry, extentsOf, type Pack } from '../format/catalog.ts'
import { errorOf, type Failure } from '../io/errors.ts'
import { inPackOrder, LARGE_FILE, partMaker } from '../read/parts.ts'
import type { Part } from '../store/packs.ts'
import type { Draft } from './draft.ts'

interface Piece {
  /** The entry's place in its label, and the pack's place in the entry. */
  entry: number
  extent: number
  part: Part
}

export interface Unmoved {
  labelId: string
  entry: Entry
  failure: Failure
}

/** Which of a label's entries leave which packs. */
export type Selector = (entry: Entry, pack: Pack, labelId: string) => boolean

function planLabel(draft: Draft, labelId: string, moves: Selector): Piece[][] {
  const makePart = partMaker(draft.keys.vaultId)
  const small: Piece[] = []
  const large: Piece[][] = []
  draft.entriesOf(labelId).forEach((entry, at) => {
    if (!entry.packs.some((pack) => moves(entry, pack, labelId))) return
    extentsOf(entry).forEach((extent, index) => {
      if (!moves(entry, extent.pack, labelId)) return
      const piece = { entry: at, extent: index, part: makePart(extent, draft.hierarchy.keyOf(labelId)) }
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
  const jobs = draft.labelIds.flatMap((labelId) =>
    planLabel(draft, labelId, moves).map((pieces) => ({ labelId, pieces })),
  )
  if (jobs.length === 0) return []
  const bytesOf = (pieces: Piece[]): number => sum(pieces, (piece) => piece.part.length)
  count ??= work.phase(
    'reencrypt',
    'bytes',
    sum(jobs, (job) => bytesOf(job.pieces)),
  )
  const changed = new Map<string, Entry[]>()
  const failures: { labelId: string; at: number; failure: Failure }[] = []

  await work.each(jobs, async ({ labelId, pieces }) => {
    const sealing = draft.newSealing(labelId)
    const parts = pieces.map((piece) => piece.part)
    const { staged, length, places } = await work.run('repackParts', { vault: copy.path, sealing, parts })
    const pack = staged && draft.addPack(staged, sealing, length)
    const alone = [pack!]
    const entries = changed.get(labelId) ?? [...draft.entriesOf(labelId)]
    changed.set(labelId, entries)
    pieces.forEach(({ entry: at, extent }, index) => {
      const [place, entry] = [places[index]!, entries[at]!]
      if (typeof place !== 'number') return void failures.push({ labelId, at, failure: place })
      const packs =
        entry.packs.length === 1 ? alone : entry.packs.map((old, each) => (each === extent ? pack! : old))
      entries[at] = { ...entry, packs, offset: extent === 0 ? place : entry.offset }
    })
    count(bytesOf(pieces))
  })
  const unmoved = failures.map(({ labelId, at, failure }) => ({
    labelId,
    failure,
    entry: changed.get(labelId)![at]!,
  }))
  for (const [labelId, entries] of changed) draft.setEntries(labelId, entries)
  return unmoved
}

export function unmovedError({ entry, failure }: Unmoved): KeygroveError {
  if (failure.code === 'io') return errorOf(failure)
  return new KeygroveError(
    failure.code,
    `"${entry.path}" has to be encrypted anew, but its contents are damaged or missing; verify and repair the vault first.`,
  )
}

function liveBytes(lists: Iterable<readonly Entry[]>): Map<string, number> {
  const live = new Map<string, number>()
  const add = (pack: Pack, bytes: number): unknown => live.set(pack.id, (live.get(pack.id) ?? 0) + bytes)
  for (const entries of lists) {
    for (const entry of entries) {
      if (entry.packs.length === 1) add(entry.packs[0]!, entry.size)
      else for (const { pack, length } of extentsOf(entry)) add(pack, length)
    }
  }
  return live
}

/**
 * Rewrites every pack that has lost a file, so that a commit leaves no dead bytes. With `all`, also
 * those that had dead bytes before, which only damage leaves.
 */
export async function compact(draft: Draft, all = false): Promise<void> {
  const before = liveBytes([...draft.basePages.values()].flat().map((page) => page.entries))
  const after = liveBytes(draft.labelIds.map((labelId) => draft.entriesOf(labelId)))
  const [unmoved] = await repack(
    draft,
    (_, { id, length }) => after.get(id)! < (all ? length : (before.get(id) ?? 0)),
  )
  if (unmoved) throw unmovedError(unmoved)
}
