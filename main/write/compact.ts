/** Rewriting packs so that a commit leaves no dead bytes, and no contents under another shelf's key. */
import { type Entry, extentsOf, type Pack } from '../format/entry.ts'
import { type Draft, HISTORY } from './draft.ts'
import { repack, unmovedError } from './repack.ts'

function liveBytes(lists: Iterable<readonly Entry[]>, except?: ReadonlySet<Entry>): Map<string, number> {
  const live = new Map<string, number>()
  const add = (pack: Pack, bytes: number): unknown => live.set(pack.id, (live.get(pack.id) ?? 0) + bytes)
  for (const entries of lists) {
    for (const entry of entries) {
      if (except?.has(entry)) continue
      if (entry.packs.length === 1) add(entry.packs[0]!, entry.size)
      else for (const { pack, length } of extentsOf(entry)) add(pack, length)
    }
  }
  return live
}

export interface Compaction {
  /** Entries that have changed shelves, and still lie in the packs of the old one. */
  arriving?: ReadonlySet<Entry>
  /** Also rewrites the packs that had dead bytes before, which only damage leaves. */
  all?: boolean
}

/**
 * Rewrites every pack that has lost a file. A damaged version must not stand in the way of removing or
 * replacing a file, so it is dropped from the history.
 */
export async function compact(draft: Draft, { arriving, all }: Compaction = {}): Promise<void> {
  const before = liveBytes([
    ...[...draft.basePages.values()].flat().map((page) => page.entries),
    ...draft.baseHistory.map((page) => page.items),
  ])
  const after = liveBytes(
    draft.shelves.map((shelf) => draft.entriesOf(shelf)),
    arriving,
  )
  const unmoved = await repack(
    draft,
    (entry, { id, length }) =>
      arriving?.has(entry) || after.get(id)! < (all ? length : (before.get(id) ?? 0)),
  )
  const fatal = unmoved.find(({ shelf, failure }) => shelf !== HISTORY || failure.code === 'io')
  if (fatal) throw unmovedError(fatal)
  const lost = new Set(unmoved.map(({ entry }) => entry))
  if (lost.size > 0)
    draft.setEntries(
      HISTORY,
      draft.versions.filter((version) => !lost.has(version)),
    )
}
