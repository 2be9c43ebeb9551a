/** Each kind of change as the policy document that it asks for. */
import { randomBytes } from 'node:crypto'
import { KeygroveError } from '../../shared/errors.ts'
import { nameKey, type Policy, type PolicyUser } from '../../shared/policy.ts'
import type { PolicyChange } from '../../shared/vault.ts'
import { trimName } from '../input/names.ts'
import { normalisePolicy } from '../input/policy.ts'
import { quoted } from '../input/text.ts'
import type { Hierarchy } from '../read/hierarchy.ts'

interface Named {
  id?: string
  name: string
}

/** Gives each item the id of the old one with its id, or else with its name, or else a new one. */
function matchIds(items: Named[], old: readonly Required<Named>[]): void {
  const oldIds = new Set(old.map(({ id }) => id))
  const given = new Set(items.map(({ id }) => id))
  const unclaimed = new Map(old.filter(({ id }) => !given.has(id)).map(({ id, name }) => [nameKey(name), id]))
  for (const item of items) {
    if (item.id !== undefined && oldIds.has(item.id)) continue
    item.id = unclaimed.get(nameKey(item.name)) ?? item.id ?? randomBytes(8).toString('hex')
  }
}

/** A checked copy of the document, in which everything has an id. */
export function withIds(document: Policy, before?: Hierarchy): Policy {
  const policy = normalisePolicy(document)
  matchIds(policy.labels, before?.labels ?? [])
  matchIds(policy.users, before?.users ?? [])
  return policy
}

function refuseTaken(items: readonly Named[], name: string, kind: string): void {
  const taken = items.find((item) => nameKey(item.name) === nameKey(trimName(name)))
  if (taken)
    throw new KeygroveError(
      'exists',
      `There is already a ${kind} ${quoted(taken.name)}; choose another name.`,
    )
}

function mergeUsers(users: PolicyUser[], arriving: PolicyUser[]): PolicyUser[] {
  const known = new Set(users.map((user) => nameKey(user.name)))
  const labels = new Map(arriving.map((user) => [nameKey(user.name), user.labels]))
  return [
    ...users.map((user) => ({ ...user, labels: labels.get(nameKey(user.name)) ?? user.labels })),
    ...arriving.filter((user) => !known.has(nameKey(user.name))),
  ]
}

export function editedPolicy(before: Hierarchy, change: PolicyChange): Policy {
  const { labels, users } = before.policy()
  const labelNames = (names: string[]): string[] => names.map((name) => before.findLabel(name).name)
  switch (change.kind) {
    case 'apply':
      return change.policy
    case 'add-user':
      refuseTaken(users, change.name, 'user')
      return { labels, users: [...users, { name: change.name, labels: labelNames(change.labels) }] }
    case 'set-user': {
      const { name } = before.findUser(change.name)
      return { labels, users: mergeUsers(users, [{ name, labels: labelNames(change.labels) }]) }
    }
    case 'remove-user': {
      const { id } = before.findUser(change.name)
      return { labels, users: users.filter((user) => user.id !== id) }
    }
    case 'import-users': {
      for (const name of change.newLabels ?? []) refuseTaken(labels, name, 'label')
      const added = (change.newLabels ?? []).map((name) => ({ name, reads: [] }))
      return { labels: [...labels, ...added], users: mergeUsers(users, change.users) }
    }
    case 'rename-label': {
      const { id, name: from } = before.findLabel(change.from)
      refuseTaken(
        labels.filter((label) => label.id !== id),
        change.to,
        'label',
      )
      const rename = (name: string): string => (name === from ? change.to : name)
      return {
        labels: labels.map((label) => ({
          ...label,
          name: rename(label.name),
          reads: label.reads.map(rename),
        })),
        users: users.map((user) => ({ ...user, labels: user.labels.map(rename) })),
      }
    }
    case 'replan':
    case 'reset-user':
    case 'rotate-label':
      return { labels, users }
  }
}
