/** Joining two branches' files, rules and versions. Files match by id, never by name. */
import { nearestIn } from '../../../shared/paths.ts'
import { NO_ORIGIN } from '../../format/entry.ts'
import type { Version } from '../../format/history.ts'
import type { Rule } from '../../format/owner-state.ts'
import type { Hierarchy } from '../../read/hierarchy.ts'
import { isInGap } from '../../read/holdings.ts'
import type { Holder } from '../../write/draft.ts'
import type { Side } from './branch.ts'

/** Stands for the label of a file that nobody may read until the owner chooses. No id is empty. */
export const UNDECIDED = ''

export interface Joining {
  sides: [Side, Side]
  /** The joined order. */
  order: Hierarchy
  commit: number
}

/** A label that a side has deleted says nothing, as long as another does. */
function narrowest(order: Hierarchy, labelIds: readonly (string | null)[]): string {
  const known = labelIds.filter((id) => id === null || order.numberOf(id) !== undefined)
  return (
    known.find(
      (id) => id !== null && known.every((other) => other !== null && order.isNarrower(id, other)),
    ) ?? UNDECIDED
  )
}

const byPathOf = ({ rules }: Side): Map<string, Rule> => new Map(rules.map((rule) => [rule.path, rule]))

/** The label of the rule that a side has set since the fork for a path, if it has. */
function newRuleAt(side: Side, rules: Map<string, Rule>, path: string): (string | null)[] {
  const rule = nearestIn(rules, path)
  return rule && side.did(rule.changed) ? [rule.label] : []
}

export function joinRules({ sides, order, commit }: Joining): Rule[] {
  const rules = sides.map(byPathOf)
  return [...new Set(rules.flatMap((each) => [...each.keys()]))].sort().flatMap((path): Rule[] => {
    const pair = rules.map((each) => each.get(path))
    const changed = [0, 1].filter((at) => pair[at] && sides[at]!.did(pair[at]!.changed))
    // With neither changed, a rule that one side lacks was dropped there.
    if (changed.length === 0 && pair.includes(undefined)) return []
    const rule = pair[changed[0] ?? 0]!
    const rivals =
      changed.length === 0 ? [] : newRuleAt(sides[1 - changed[0]!]!, rules[1 - changed[0]!]!, path)
    const label = narrowest(order, [rule.label, ...rivals]) || null
    return [label === rule.label ? rule : { ...rule, label, changed: commit }]
  })
}

/** Format 1 gave a folder no id. */
const keyOf = ({ entry }: Holder): number | string => entry.id || entry.path

/** Whether a file that only `side` has was removed by `other`, and not added here, or lost or out of sight there. */
function removalTest(side: Side, other: Side): (holder: Holder) => boolean {
  const lost = new Set(other.state.lost.flatMap((loss) => ('file' in loss ? [loss.file] : [])))
  const labelIds = new Set(side.state.labels.map(({ id }) => id))
  const hasDeletedLabel = other.state.labels.some(({ id }) => !labelIds.has(id))
  const unseen = [...other.gaps, ...other.state.lost]
  const removed = other.versions.filter(({ ending, endedBy }) => ending === 'removed' && other.did(endedBy))
  const contents = new Set(removed.map(({ id, contentId }) => `${id} ${contentId}`))
  const named = new Set([
    ...removed.map(({ id }) => id),
    ...other.own.flatMap(({ files = [] }) =>
      files.filter(({ action }) => action === 'removed').map(({ id }) => id),
    ),
  ])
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
export function joinFiles({ sides, order, commit }: Joining): Holder[] {
  const [ours, theirs] = sides
  const solid = sides.map(
    ({ entries }) =>
      new Map(entries.filter(({ entry }) => !entry.implied).map((holder) => [keyOf(holder), holder])),
  )
  const rules = sides.map(byPathOf)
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
    // A deleted label hands on its files without marking them.
    const labels =
      changed.length === 1 && order.numberOf(winner.labelId) !== undefined
        ? [winner.labelId]
        : [a.labelId, b.labelId]
    if (changed.length < 2)
      return [
        decided(winner, narrowest(order, [...labels, ...rivalsOf(winner === a ? 0 : 1, winner, loser)])),
      ]
    const edited =
      a.entry.contentId === b.entry.contentId
        ? [a]
        : [a, b].filter(({ entry }, at) => sides[at]!.did(entry.edited))
    const [first = a, second] = edited
    // The side that left the contents alone has moved or relabelled the file.
    const placed = second || a.entry.contentId === b.entry.contentId ? a : first === a ? b : a
    const { path } = placed.entry
    const labelId = narrowest(order, [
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
      : [decided(holder, narrowest(order, [holder.labelId, ...rivalsOf(at, holder)]))]
  })
  const ids = new Set<number | string>()
  const distinct = joined.filter((holder) => ids.size < ids.add(keyOf(holder)).size)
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
