/** Joining two branches' files, rules and versions. Files match by id, never by name. */
import type { FileAction } from '../../../shared/files.ts'
import { nearestIn } from '../../../shared/paths.ts'
import { NO_ORIGIN } from '../../format/entry.ts'
import type { Version } from '../../format/history.ts'
import type { Rule, UserRecord } from '../../format/owner-state.ts'
import type { Hierarchy } from '../../read/hierarchy.ts'
import { isInGap } from '../../read/holdings.ts'
import type { Holder } from '../../write/draft.ts'
import type { Side } from './branch.ts'

/** Stands for the label of a file that nobody may read until the owner chooses. No id is empty. */
export const UNDECIDED = ''

export interface Joining {
  sides: [Side, Side]
  /** Each side's order, and the joined one. */
  orders: Hierarchy[]
  order: Hierarchy
  commit: number
  generation: number
}

/** Whether all who will read `labelId` read `deleted` on the side that still has it, as far as it knows them. */
function addsNoReader({ sides, orders, order }: Joining, labelId: string, deleted: string): boolean {
  const at = orders.findIndex((each) => each.numberOf(deleted) !== undefined)
  const reads = (hierarchy: Hierarchy, { labels }: UserRecord, id: string): boolean =>
    labels.some((held) => hierarchy.isNarrower(held, id))
  const known = new Map(sides[at]?.state.users.map((user) => [user.id, user]))
  return order.users.every(
    (user) =>
      !known.has(user.id) || !reads(order, user, labelId) || reads(orders[at]!, known.get(user.id)!, deleted),
  )
}

/** The label among them that is at or above every other, and that gives no more readers than a deleted one did. */
function narrowest(joining: Joining, labelIds: readonly (string | null)[]): string {
  const { order } = joining
  const isLive = (id: string): boolean => order.numberOf(id) !== undefined
  if (labelIds.includes(null)) return UNDECIDED
  const ids = [...new Set(labelIds as string[])]
  const covers = (id: string, other: string): boolean =>
    isLive(other) ? order.isNarrower(id, other) : addsNoReader(joining, id, other)
  return ids.find((id) => isLive(id) && ids.every((other) => covers(id, other))) ?? UNDECIDED
}

const byPathOf = ({ rules }: Side): Map<string, Rule> => new Map(rules.map((rule) => [rule.path, rule]))

/** The label of the rule that a side has set since the fork for a path, if it has. */
function newRuleAt(side: Side, rules: Map<string, Rule>, path: string): (string | null)[] {
  const rule = nearestIn(rules, path)
  return rule && side.did(rule.changed) ? [rule.label] : []
}

export function joinRules(joining: Joining): Rule[] {
  const { sides, commit } = joining
  const rules = sides.map(byPathOf)
  return [...new Set(rules.flatMap((each) => [...each.keys()]))].sort().flatMap((path): Rule[] => {
    const pair = rules.map((each) => each.get(path))
    const changed = [0, 1].filter((at) => pair[at] && sides[at]!.did(pair[at]!.changed))
    // With neither changed, a rule that one side lacks was dropped there.
    if (changed.length === 0 && pair.includes(undefined)) return []
    const rule = pair[changed[0] ?? 0]!
    const rivals =
      changed.length === 0 ? [] : newRuleAt(sides[1 - changed[0]!]!, rules[1 - changed[0]!]!, path)
    const label = narrowest(joining, [rule.label, ...rivals]) || null
    return [label === rule.label ? rule : { ...rule, label, changed: commit }]
  })
}

/** Format 1 gave a folder no id. */
const keyOf = ({ entry }: Holder): number | string => entry.id || entry.path

/** The files that a side's log names with the action, since the fork. It names only the first few of a commit. */
function namedBy({ own }: Side, wanted: FileAction): Set<number> {
  return new Set(
    own.flatMap(({ files = [] }) => files.filter(({ action }) => action === wanted).map(({ id }) => id)),
  )
}

/** Whether a file that only `side` has was removed by `other`, and not added here, or lost or out of sight there. */
function removalTest(side: Side, other: Side): (holder: Holder) => boolean {
  const lost = new Set(other.state.lost.flatMap((loss) => ('file' in loss ? [loss.file] : [])))
  const labelIds = new Set(side.state.labels.map(({ id }) => id))
  const hasDeletedLabel = other.state.labels.some(({ id }) => !labelIds.has(id))
  const unseen = [...other.gaps, ...other.state.lost]
  const removed = other.versions.filter(({ ending, endedBy }) => ending === 'removed' && other.did(endedBy))
  const contents = new Set(removed.map(({ id, contentId }) => `${id} ${contentId}`))
  const named = new Set([...removed.map(({ id }) => id), ...namedBy(other, 'removed')])
  return ({ entry: { id, contentId, path, folder, changed, edited }, labelId }) => {
    if (contents.has(`${id} ${contentId}`)) return true
    if (lost.has(id) || other.isOld || side.did(folder ? changed : edited)) return false
    if (named.has(id)) return true
    // A file that has moved may have been anywhere in what the other cannot show.
    const hasMoved =
      side.did(changed) || other.state.labels.every((label) => label.id !== labelId) || hasDeletedLabel
    return hasMoved ? !unseen.some((gap) => 'from' in gap) : !isInGap(unseen, labelId, path)
  }
}

/** Two files come of one only if both sides edited it. Paths may still clash. */
export function joinFiles(joining: Joining): Holder[] {
  const { sides, order, commit, generation } = joining
  const [ours, theirs] = sides
  const solid = sides.map(
    ({ entries }) =>
      new Map(entries.filter(({ entry }) => !entry.implied).map((holder) => [keyOf(holder), holder])),
  )
  const rules = sides.map(byPathOf)
  const moved = sides.map((side) => namedBy(side, 'moved'))
  const isRemoved = [removalTest(ours, theirs), removalTest(theirs, ours)]
  const decided = (holder: Holder, labelId: string, changes = {}): Holder =>
    labelId === holder.labelId && Object.keys(changes).length === 0
      ? holder
      : { entry: { ...holder.entry, ...changes, changed: commit }, labelId }

  /** A file that a side has put somewhere, or given new contents, meets the rule that the other has set there. */
  const rivalsOf = (at: number, { entry: { path, changed } }: Holder, there?: Holder): (string | null)[] =>
    sides[at]!.did(changed) && there?.entry.path !== path
      ? newRuleAt(sides[1 - at]!, rules[1 - at]!, path)
      : []

  function both(a: Holder, b: Holder): Holder[] {
    const isSame = a.entry.changed === b.entry.changed && !ours.isOld && !theirs.isOld
    const changed = isSame ? [] : [a, b].filter(({ entry }, at) => sides[at]!.did(entry.changed))
    const winner = changed[0] ?? a
    const loser = winner === a ? b : a
    const labels =
      changed.length === 1 && order.numberOf(winner.labelId) !== undefined
        ? [winner.labelId]
        : [a.labelId, b.labelId]
    if (changed.length < 2)
      return [
        decided(winner, narrowest(joining, [...labels, ...rivalsOf(winner === a ? 0 : 1, winner, loser)])),
      ]
    const edited =
      a.entry.contentId === b.entry.contentId
        ? [a]
        : [a, b].filter(({ entry }, at) => sides[at]!.did(entry.edited))
    const [first = a, second] = edited
    // Unless the log says which side has moved it, that is the one that left the contents alone.
    const movers = [a, b].filter(({ entry }, at) => moved[at]!.has(entry.id))
    const placed = movers[0] ?? (second || a.entry.contentId === b.entry.contentId || first !== a ? a : b)
    const { path } = placed.entry
    const labelId = narrowest(joining, [
      ...labels,
      ...rivalsOf(placed === a ? 0 : 1, placed, placed === a ? b : a),
    ])
    // Whichever side joins, the second file gets the same id.
    const [kept, extra] =
      second && second.entry.contentId === first.entry.id ? [second, first] : [first, second]
    return [
      decided(kept, labelId, { path }),
      ...(extra
        ? [decided(extra, labelId, { path, id: extra.entry.contentId, edited: commit, origin: NO_ORIGIN })]
        : []),
    ]
  }

  const joined = [...new Set(solid.flatMap((each) => [...each.keys()]))].flatMap((key) => {
    const [a, b] = solid.map((each) => each.get(key))
    if (a && b) return both(a, b)
    const [at, holder] = a ? [0, a] : [1, b!]
    return isRemoved[at]!(holder)
      ? []
      : [decided(holder, narrowest(joining, [holder.labelId, ...rivalsOf(at, holder)]))]
  })
  const ids = new Set<number | string>()
  // What either side did is news to a reader who followed the other.
  const dated = ({ entry, labelId }: Holder): Holder => {
    const isNews = entry.changed === commit || sides.some((side) => !side.isOld && side.did(entry.changed))
    return { entry: isNews && !entry.folder ? { ...entry, changedIn: generation } : entry, labelId }
  }
  const distinct = joined.filter((holder) => ids.size < ids.add(keyOf(holder)).size).map(dated)
  const implied = sides.flatMap(({ entries }) =>
    entries.filter(({ entry, labelId }) => entry.implied && order.numberOf(labelId) !== undefined),
  )
  return distinct.concat(implied)
}

/** A version from before the fork that one side lacks was erased there, or has expired. */
export function joinVersions({ sides }: Joining): Version[] {
  const [ours, theirs] = sides.map(({ versions }) => new Set(versions.map(({ versionId }) => versionId)))
  const stays =
    (at: number) =>
    (version: Version): boolean =>
      sides[at]!.did(version.endedBy) || sides[1 - at]!.lacksVersions
  return [
    ...sides[0].versions.filter((version) => theirs!.has(version.versionId) || stays(0)(version)),
    ...sides[1].versions.filter((version) => !ours!.has(version.versionId) && stays(1)(version)),
  ].sort((a, b) => a.endedAtMs - b.endedAtMs)
}
