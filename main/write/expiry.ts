/** Which versions have been kept for long enough. The clock may be wrong, so no single reading decides. */
import type { LogEntry } from '../format/owner-state.ts'
import type { Draft } from './draft.ts'
import { dropVersions } from './forget.ts'

const DAY_MS = 24 * 60 * 60 * 1000
/** A clock that is wrong for one sitting gives many readings, so two must lie this far apart to count as two. */
const APART_MS = DAY_MS / 2

/**
 * The ids of the commits that were `days` old at an earlier write, and still are now. A commit dated in the
 * future, or before one that it follows, takes the date of the next commit whose date is in order.
 */
export function overdueCommits(log: readonly LogEntry[], days: number, now: number): Set<number | undefined> {
  const ended: { id: number | undefined; at: number }[] = []
  let waiting: LogEntry[] = []
  let [latest, witness] = [-Infinity, -Infinity]
  for (const entry of log) {
    const at = Date.parse(entry.time)
    waiting.push(entry)
    if (!(at >= latest && at <= now)) continue
    for (const { id } of waiting) ended.push({ id, at })
    ;[waiting, latest] = [[], at]
    if (at <= now - APART_MS) witness = at
  }
  return new Set(ended.filter(({ at }) => at + days * DAY_MS <= witness).map(({ id }) => id))
}

/** Takes what is overdue out of the draft. Returns whether any version was. */
export function expire(draft: Draft): boolean {
  const { state, versions } = draft
  if (versions.length + state.undoable.length === 0) return false
  const overdue = overdueCommits(state.log, state.keepDays, Date.now())
  state.undoable = state.undoable.filter(({ commits }) => !overdue.has(commits[0]))
  const expired = versions.filter(({ endedBy }) => overdue.has(endedBy))
  if (expired.length > 0) dropVersions(draft, expired)
  return expired.length > 0
}
