import type { Vault } from '../../../main/engine/api.ts'
import { readPolicy } from '../../../main/engine/input.ts'
import { compilePolicy } from '../../../main/engine/planning.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import { nameKey, type Strategy } from '../../../shared/policy.ts'
import type { ChangeOptions, PolicyChange, UserInfo } from '../../../shared/vault.ts'
import { pointTo, task, withVault } from '../context.ts'
import { limitHeapGrowth } from '../heap.ts'
import type { GlobalOptions, Outcome } from '../outcome.ts'
import { names, number, size, time } from '../terminal/format.ts'
import { table } from '../terminal/table.ts'
import { impactLines } from '../views/impact.ts'
import { policyLines } from '../views/policy.ts'

type Options = GlobalOptions & Pick<ChangeOptions, 'dryRun' | 'defer'>
type LabelOptions = Options & { label: string[] }

const BUNDLE_STATES: Record<UserInfo['bundle'], string> = {
  'never-exported': 'never exported',
  current: 'current',
  'needs-renewing': 'needs renewing',
}

/** `describe` may need the open vault to say what the change is. */
function change(
  path: string,
  options: Options,
  describe: (vault: Vault) => Promise<[PolicyChange, ChangeOptions?]> | [PolicyChange],
): Promise<Outcome> {
  const { dryRun, defer } = options
  return withVault(path, options, async (vault) => {
    const [edit, extra] = await describe(vault)
    await limitHeapGrowth()
    const impact = await vault.changePolicy(edit, { dryRun, defer, ...extra }, task())
    return { json: impact, text: () => impactLines(impact, path, dryRun) }
  })
}

async function labelsOf(vault: Vault): Promise<string[]> {
  return (await vault.policy()).labels.map(({ name }) => name)
}

/** A label's name may hold "=", so the split that leaves a label on its left is preferred. */
function parseMove(text: string, labels: string[]): { from: string; to: string } {
  const splits = [...text.matchAll(/=/g)].map(({ index }) => ({
    from: text.slice(0, index),
    to: text.slice(index + 1),
  }))
  const move =
    splits.findLast(({ from }) => labels.some((label) => nameKey(label) === nameKey(from))) ?? splits[0]
  if (move) return move
  throw new KeygroveError('bad-input', `--move-files ${text} names one label; write it as FROM=TO.`)
}

export async function show(path: string, options: GlobalOptions): Promise<Outcome> {
  let document: Outcome = {}
  const { messages } = await withVault(path, options, async (vault) => {
    const policy = await vault.policy()
    document = { json: policy, text: () => policyLines(policy) }
    return {}
  })
  // Notices stay out of the JSON, which `policy apply` must take back as it is.
  return { ...document, messages }
}

export function apply(
  path: string,
  file: string,
  options: Options & { moveFiles?: string[] },
): Promise<Outcome> {
  const policy = readPolicy(file)
  compilePolicy(policy)
  return change(path, options, async (vault) => {
    const labels = await labelsOf(vault)
    return [
      { kind: 'apply', policy },
      { moveFiles: options.moveFiles?.map((text) => parseMove(text, labels)) },
    ]
  }).catch(pointTo('--move-files', 'label-has-files'))
}

export function replan(path: string, options: Options & { strategy?: Strategy }): Promise<Outcome> {
  return change(path, options, () => [{ kind: 'replan', strategy: options.strategy }])
}

export function addUser(path: string, name: string, options: LabelOptions): Promise<Outcome> {
  return change(path, options, () => [{ kind: 'add-user', name, labels: options.label }])
}

export function setUser(path: string, name: string, options: LabelOptions): Promise<Outcome> {
  return change(path, options, () => [{ kind: 'set-user', name, labels: options.label }])
}

export function removeUser(path: string, name: string, options: Options): Promise<Outcome> {
  return change(path, options, () => [{ kind: 'remove-user', name }])
}

export function resetUser(path: string, name: string, options: Options): Promise<Outcome> {
  return change(path, options, () => [{ kind: 'reset-user', name }])
}

export function renameLabel(path: string, from: string, to: string, options: Options): Promise<Outcome> {
  return change(path, options, () => [{ kind: 'rename-label', from, to }])
}

export function rotateLabel(path: string, name: string, options: Options): Promise<Outcome> {
  return change(path, options, () => [{ kind: 'rotate-label', name }])
}

export function listUsers(path: string, options: GlobalOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const users = await vault.users()
    const row = (user: UserInfo): string[] => [
      user.name,
      BUNDLE_STATES[user.bundle],
      user.exportedAt ? time(user.exportedAt) : '',
      number(user.anchors.length),
      names(user.labels),
    ]
    const header = ['User', 'Bundle', 'Exported', 'Secrets', 'Labels']
    return { json: { users }, text: () => table([header, ...users.map(row)], [3]) }
  })
}

export function reencrypt(path: string, options: GlobalOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const result = await vault.reencrypt(task())
    const done = result.reencryptedBytes > 0 ? `${size(result.reencryptedBytes)} re-encrypted. ` : ''
    const left = result.exposedBytes > 0 ? `${size(result.exposedBytes)} is still` : 'Nothing is'
    return { json: result, text: () => [`${done}${left} under old keys.`] }
  })
}
