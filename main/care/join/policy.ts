/** Joining two branches' labels and users. Where both changed something, only what both allow remains. */
import { nameKey, type PrfName } from '../../../shared/policy.ts'
import { listed } from '../../../shared/wording.ts'
import type { LabelRecord, UserRecord } from '../../format/owner-state.ts'
import { Hierarchy } from '../../read/hierarchy.ts'
import type { Side } from './branch.ts'

export const MARK = 'from the other copy'

type Person = LabelRecord | UserRecord
interface Pair<T> {
  /** Ours, or else theirs. */
  record: T
  a?: T
  b?: T
}

const isSameSet = (a: readonly string[], b: readonly string[]): boolean =>
  a.toSorted().join() === b.toSorted().join()

/** A record that one side lacks stays only if the other added it; otherwise it was removed. */
function paired<T extends Person>(sides: [Side, Side], listOf: (side: Side) => readonly T[]): Pair<T>[] {
  const [ours, theirs] = sides.map((side) => new Map(listOf(side).map((record) => [record.id, record])))
  return [...new Set([...ours!.keys(), ...theirs!.keys()])].flatMap((id) => {
    const [a, b] = [ours!.get(id), theirs!.get(id)]
    const record = (a ?? b)!
    return (a && b) || sides[a ? 0 : 1].did(record.added) ? [{ record, a, b }] : []
  })
}

/** The side's record whose name and access stand, or nothing if both sides changed it. */
function standing<T extends Person>([ours, theirs]: [Side, Side], { record, a, b }: Pair<T>): T | undefined {
  if (!a || !b) return record
  if (a.changed === b.changed && !ours.isOld && !theirs.isOld) return a
  return ours.did(a.changed) === theirs.did(b.changed) ? undefined : ours.did(a.changed) ? a : b
}

export function freeName(name: string, taken: Set<string>, mark?: string): string {
  let chosen = name
  for (let number = 1; taken.has(nameKey(chosen)); number++) {
    const suffix = mark ? `(${mark}${number > 1 ? ` ${number}` : ''})` : number + 1
    chosen = `${Array.from(name).slice(0, 80).join('').trim()} ${suffix}`
  }
  taken.add(nameKey(chosen))
  return chosen
}

/** Only the order matters here, so every label is a root of the forest. */
export function orderOf(
  labels: readonly LabelRecord[],
  users: readonly UserRecord[],
  prf: PrfName,
): Hierarchy {
  return new Hierarchy(
    labels.map((label) => ({ ...label, parent: null })),
    users,
    prf,
  )
}

function changesOrder(side: Side, other: Side): boolean {
  const [mine, others] = [side, other].map(
    ({ state }) => new Map(state.labels.map((label) => [label.id, label])),
  )
  const common = (reads: string[]): string[] => reads.filter((id) => mine!.has(id) && others!.has(id))
  return (
    side.state.labels.some(
      ({ id, reads, changed }) =>
        side.did(changed) &&
        !isSameSet(others!.has(id) ? reads : common(reads), others!.get(id)?.reads ?? []),
    ) || other.state.labels.some(({ id, added }) => !mine!.has(id) && !other.did(added))
  )
}

/** The links that both have, then each other one that stands, unless it would close a cycle. */
function joinLinks(
  sides: [Side, Side],
  orders: Hierarchy[],
  pairs: Pair<LabelRecord>[],
  bothChanged: boolean,
): Map<string, string[]> {
  const links = new Map(
    pairs.map(({ record: { id }, a, b }) => [
      id,
      a && b ? a.reads.filter((below) => b.reads.includes(below)) : [],
    ]),
  )
  const reaches = (from: string, to: string): boolean => {
    const found = new Set([from])
    for (const id of found) for (const below of links.get(id)!) found.add(below)
    return found.has(to)
  }
  for (const pair of pairs) {
    const { id } = pair.record
    const winner = standing(sides, pair)
    for (const below of new Set(winner?.reads ?? [...pair.a!.reads, ...pair.b!.reads])) {
      if (!links.has(below) || links.get(id)!.includes(below)) continue
      const isAllowed = (order: Hierarchy): boolean =>
        order.numberOf(id) === undefined || order.numberOf(below) === undefined || order.isNarrower(id, below)
      if ((!bothChanged || orders.every(isAllowed)) && !reaches(below, id)) links.get(id)!.push(below)
    }
  }
  return links
}

/** Those of the labels that no other one is above. */
function highest(order: Hierarchy, ids: string[]): string[] {
  return ids.filter((id) => !ids.some((other) => other !== id && order.isNarrower(other, id)))
}

/** `commit` marks what the join itself decides. Each of `notes` tells the owner of one such decision. */
export function joinPolicy(
  sides: [Side, Side],
  orders: Hierarchy[],
  prf: PrfName,
  commit: number,
  notes: string[],
): Hierarchy {
  const reorders = [changesOrder(sides[0], sides[1]), changesOrder(sides[1], sides[0])]
  const labelPairs = paired(sides, ({ state }) => state.labels)
  // Both may have cut the same link, which comparing them cannot show.
  const areAlike = labelPairs.some((pair) => !standing(sides, pair))
  const links = joinLinks(sides, orders, labelPairs, reorders.every(Boolean))
  const [labelNames, userNames] = [new Set<string>(), new Set<string>()]
  const labels = labelPairs.map((pair): LabelRecord => {
    const winner = standing(sides, pair)
    const record = winner ?? pair.record
    const [name, reads] = [freeName(record.name, labelNames, MARK), links.get(record.id)!]
    const dropped = [...new Set(winner?.reads ?? [...pair.a!.reads, ...pair.b!.reads])].filter(
      (id) => links.has(id) && !reads.includes(id),
    )
    const nameOf = (id: string): string => labelPairs.find((each) => each.record.id === id)!.record.name
    if (dropped.length > 0)
      notes.push(`${name} no longer reads ${listed(dropped.map(nameOf))}, since only one copy allowed it.`)
    const isAsIt = name === record.name && isSameSet(reads, record.reads) && winner
    return {
      ...record,
      name,
      reads,
      changed: isAsIt ? record.changed : commit,
      taken: sides[1].did(pair.b?.taken) ? pair.b?.taken : pair.record.taken,
    }
  })
  const joined = orderOf(labels, [], prf)
  const readsIn = (order: Hierarchy, held: readonly string[]): Set<string> =>
    new Set(
      order.compiled.poset
        .downSet(held.flatMap((id) => order.numberOf(id) ?? []))
        .map((z) => order.labels[z]!.id),
    )

  const users = paired(sides, ({ state }) => state.users).map((pair): UserRecord => {
    const winner = standing(sides, pair)
    const record = winner ?? pair.record
    const versions = [pair.a, pair.b]
    const reads = versions.map((user, at) => readsIn(orders[at]!, user?.labels ?? []))
    const mayHaveTaken = (at: number, id: string): boolean => {
      const [side, user, label] = [
        sides[at]!,
        versions[at],
        orders[at]!.labels[orders[at]!.numberOf(id) ?? -1],
      ]
      // A branch of format 1 that lacks a user may have removed them.
      if (!user) return sides[1 - at]!.isOld
      if (!label || reads[at]!.has(id)) return false
      return !winner || (side.did(label.taken) && (side.did(user.changed) || reorders[at]! || areAlike))
    }
    const wanted = readsIn(joined, winner?.labels ?? versions.flatMap((user) => user!.labels))
    const barred = [...wanted].filter(
      (id) => !reads.some((each) => each.has(id)) || mayHaveTaken(0, id) || mayHaveTaken(1, id),
    )
    const name = freeName(record.name, userNames, MARK)
    const kept = record.labels.filter((id) => links.has(id))
    if (barred.length === 0 && isSameSet([...readsIn(joined, kept)], [...wanted]))
      return {
        ...record,
        name,
        labels: kept,
        changed: name === record.name && winner ? record.changed : commit,
      }
    const allowed = [...wanted].filter((id) => !barred.some((each) => joined.isNarrower(id, each)))
    const lost = [...wanted].filter((id) => !allowed.includes(id))
    if (lost.length > 0)
      notes.push(
        `${name} does not get ${listed(lost.map((id) => joined.nameOf(id)))}, since the copies disagree.`,
      )
    return { ...record, name, labels: highest(joined, allowed), changed: commit }
  })
  return orderOf(labels, users, prf)
}
