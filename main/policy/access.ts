/** What a change does to people: who gains and loses which labels, and whose bundle it outdates. */
import type { AccessChange, NameChanges } from '../../shared/vault.ts'
import type { UserRecord } from '../format/owner-state.ts'
import type { Hierarchy } from '../vault/hierarchy.ts'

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

/** `lost` holds the id of each label that some user could read and now cannot. */
export function accessChanges(
  before: Hierarchy,
  after: Hierarchy,
): { access: AccessChange[]; lost: Set<string> } {
  const lost = new Set<string>()
  const access: AccessChange[] = []
  const known = new Map<string, Omit<AccessChange, 'user'>>()
  const readIds = (hierarchy: Hierarchy, user: UserRecord | undefined): Set<string> =>
    new Set(user && hierarchy.readBy([user]).map((z) => hierarchy.labels[z]!.id))

  function compare(old: UserRecord | undefined, now: UserRecord | undefined): void {
    const key = JSON.stringify([old?.labels, now?.labels])
    let change = known.get(key)
    if (!change) {
      const [had, has] = [readIds(before, old), readIds(after, now)]
      const loses = [...had].filter((id) => !has.has(id))
      for (const id of loses) lost.add(id)
      change = {
        gains: [...has].filter((id) => !had.has(id)).map((id) => after.nameOf(id)),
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
