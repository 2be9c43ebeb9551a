/** Rewriting packs so that a commit leaves no dead bytes, and no contents under another shelf's key. */
import type { Entry } from '../format/entry.ts'
import { type Draft, HISTORY } from './draft.ts'
import { repack, type Selector, unmovedError } from './repack.ts'
import { factsOf, type Run } from './shelf.ts'

/** For each pack, the bytes that `runs` take in it, less those that `others` take. */
function liveBytes(runs: Iterable<Run>, others: Iterable<Run>): Map<string, number> {
  const live = new Map<string, number>()
  for (const [list, sign] of [
    [runs, 1],
    [others, -1],
  ] as const) {
    for (const run of list)
      for (const [id, bytes] of factsOf(run).live) live.set(id, (live.get(id) ?? 0) + sign * bytes)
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
  const before = new Set<Run>([
    ...[...draft.basePages.values()].flat().map((page) => page.entries),
    ...draft.baseHistory.map((page) => page.items),
  ])
  const now = draft.shelves.flatMap((name) => draft.shelf(name).runs)
  const strangers = [...(arriving ?? [])]
  // With `all`, what each pack holds; otherwise what it has gained, to which only the runs that differ add.
  const balance = all
    ? liveBytes(now, [strangers])
    : liveBytes(
        now.filter((run) => !before.delete(run)),
        [...before, strangers],
      )
  const concerned = new Set([
    ...factsOf(strangers).live.keys(),
    ...[...balance].flatMap(([id, bytes]) => (all || bytes < 0 ? id : [])),
  ])
  const moves: Selector = (entry, { id, length }) =>
    arriving?.has(entry) || (balance.get(id) ?? 0) < (all ? length : 0)
  const unmoved = await repack(draft, moves, { within: concerned })
  const fatal = unmoved.find(({ shelf, failure }) => shelf !== HISTORY || failure.code === 'io')
  if (fatal) throw unmovedError(fatal)
  const lost = new Set(unmoved.map(({ entry }) => entry))
  if (lost.size > 0)
    draft.setEntries(
      HISTORY,
      draft.versions.filter((version) => !lost.has(version)),
    )
}
