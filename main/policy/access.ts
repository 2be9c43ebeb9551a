/** What a change does to people: who gains and loses which labels, and whose bundle it outdates. */
import type { AccessChange, NameChanges } from '../../shared/vault.ts'
import { hasBit } from '../ces/bits.ts'
import type { UserRecord } from '../format/owner-state.ts'
import type { Hierarchy } from '../read/hierarchy.ts'

export function nameChanges(
  before: readonly { id: string; name: string }[],
  after: readonly { id: string; name: string }[],
): NameChanges {
  const oldNames = new Map(before.map(({ id, name }) => [id, name]))
  const kept = new Set(after.map(({ id }) => id))
  return {
    added: after.filter(({ id }) => !oldNames.has(id)).map(({ name }) => name),
    removed: before.filter(({ id }) => !kept.has(id)).map(({ name }) => name),
    renamed: after.flatMap(({ id, name }) => {
      const from = oldNames.get(id) ?? name
      return from === name ? [] : [{ from, to: name }]
    }),
  }
}

type Difference = (inFirst: UserRecord | undefined, inSecond: UserRecord | undefined) => string[]

/**
 * Finds the ids of the labels that a user reads under `first` and not under `second`, top first. Each
 * lies at or below a label that the user gave up, or below a link that `second` lacks, so only those
 * are tested: listing all that every user reads would take squared time in a long chain.
 */
function difference(first: Hierarchy, second: Hierarchy): Difference {
  const [from, to] = [first.compiled.poset, second.compiled.poset]
  const twin = first.labels.map(({ id }) => second.numberOf(id))
  const isLinked = (y?: number, z?: number): boolean =>
    y !== undefined && z !== undefined && to.atOrBelow(z, y)
  const unlinked = from.order.filter((z) => from.coveredBy(z).some((y) => !isLinked(twin[y], twin[z])))
  const belowUnlinked = from.downSet(unlinked)

  return (inFirst, inSecond) => {
    const held = inFirst ? first.heldBy(inFirst) : []
    const kept = inSecond ? second.heldBy(inSecond) : []
    const isKept = new Set<number | undefined>(kept)
    const givenUp = held.filter((z) => !isKept.has(twin[z]))
    const doubtful = givenUp.length > 0 ? from.downSet(unlinked.concat(givenUp)) : belowUnlinked
    if (doubtful.length === 0) return []
    const [had, has] = [from.unionBits(held), to.unionBits(kept)]
    return doubtful
      .filter((z) => hasBit(had, from.rank[z]!) && (twin[z] === undefined || !hasBit(has, to.rank[twin[z]]!)))
      .map((z) => first.labels[z]!.id)
  }
}

/** `lost` holds the id of each label that some user could read and now cannot. */
export function accessChanges(
  before: Hierarchy,
  after: Hierarchy,
): { access: AccessChange[]; lost: Set<string> } {
  const lost = new Set<string>()
  const access: AccessChange[] = []
  const known = new Map<string, Omit<AccessChange, 'user'>>()
  const [lostBy, gainedBy] = [difference(before, after), difference(after, before)]

  function compare(old: UserRecord | undefined, now: UserRecord | undefined): void {
    const key = JSON.stringify([old?.labels, now?.labels])
    let change = known.get(key)
    if (!change) {
      const loses = lostBy(old, now)
      for (const id of loses) lost.add(id)
      change = {
        gains: gainedBy(now, old).map((id) => after.nameOf(id)),
        loses: loses.map((id) => (after.numberOf(id) === undefined ? before : after).nameOf(id)),
      }
      known.set(key, change)
    }
    if (change.gains.length + change.loses.length > 0) access.push({ user: (now ?? old)!.name, ...change })
  }

  const leaving = new Map(before.users.map((user) => [user.id, user]))
  for (const user of after.users) {
    compare(leaving.get(user.id), user)
    leaving.delete(user.id)
  }
  for (const user of leaving.values()) compare(user, undefined)
  return { access, lost }
}

/** The users whose anchors differ, new users included. One who reads nothing needs no bundle. */
export function changedAnchors(before: Hierarchy, after: Hierarchy): UserRecord[] {
  const old = new Map(before.users.map((user) => [user.id, user]))
  return after.users.filter((user) => {
    const [was, now] = [old.get(user.id), after.anchorsOf(user)]
    return now.labels.length > 0 && (!was || before.anchorsOf(was).digest !== now.digest)
  })
}
