/** What a change of policy does, in plain words. */
import type { AccessChange, Impact, NameChanges } from '../../../../shared/vault.ts'
import { formatBytes, formatList, plural } from '../../../lib/format.ts'

/** "chair gains", "chair and payroll gain". */
export function subject(names: readonly string[], one: string, many: string): string {
  return `${formatList(names)} ${names.length === 1 ? one : many}`
}

export interface AccessGroup extends Omit<AccessChange, 'user'> {
  users: string[]
}

/** People who gain and lose the same labels share a line, and losses come first. */
export function accessGroups({ access }: Pick<Impact, 'access'>): AccessGroup[] {
  const groups = new Map<string, AccessGroup>()
  for (const { user, gains, loses } of access) {
    const key = JSON.stringify([gains, loses])
    if (!groups.get(key)?.users.push(user)) groups.set(key, { users: [user], gains, loses })
  }
  return [...groups.values()].sort((a, b) => Math.sign(b.loses.length) - Math.sign(a.loses.length))
}

function renames({ renamed }: NameChanges, most: number): string[] {
  const pairs = renamed.map(({ from, to }) => `${from} to ${to}`)
  return pairs.length > 0 ? [`Rename ${formatList(pairs, most)}.`] : []
}

export function editSentences({ labels, users }: Pick<Impact, 'labels' | 'users'>, most = 8): string[] {
  const about = (names: string[], start: string, end = ''): string[] =>
    names.length > 0 ? [`${start} ${formatList(names, most)}${end}.`] : []
  const noun = (names: string[]): string => (names.length === 1 ? 'the label' : 'the labels')
  return [
    ...about(labels.added, `Add ${noun(labels.added)}`),
    ...renames(labels, most),
    ...about(labels.removed, `Delete ${noun(labels.removed)}`),
    ...about(users.added, 'Add', ' to this vault'),
    ...renames(users, most),
    ...about(users.removed, 'Remove', ' from this vault'),
  ]
}

export function keySentence({ rotated, reencryptBytes }: Impact): string {
  const keys =
    rotated.length > 0 ? `${subject(rotated, 'gets a new key', 'get new keys')}.` : 'No key changes.'
  return `${keys} ${reencryptBytes > 0 ? `${formatBytes(reencryptBytes)} of files` : 'Nothing'} will be re-encrypted.`
}

export function bundleSentence({ renew }: Impact): string {
  if (renew.length === 0) return 'No bundle needs renewing.'
  return `${subject(renew, 'needs', 'need')} a new bundle from you.`
}

export function outcome(done: string, { applied, renew, staleCopies }: Impact): string {
  if (!applied) return 'There was nothing to change.'
  return [
    `${done}.`,
    ...(renew.length > 0 ? [`${plural(renew.length, 'person needs', 'people need')} a new bundle.`] : []),
    ...(staleCopies.length > 0
      ? [
          `Old keys still open ${formatList(
            staleCopies.map((path) => `“${/[^\\/]*(?=[\\/]*$)/.exec(path)![0]}”`),
            3,
          )}.`,
        ]
      : []),
  ].join(' ')
}
