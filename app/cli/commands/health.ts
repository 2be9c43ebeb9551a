import type { Vault } from '../../../main/engine/api.ts'
import type { RestoreOptions, RestoreResult } from '../../../shared/vault.ts'
import { pointTo, task, withVault } from '../context.ts'
import { limitHeapGrowth } from '../heap.ts'
import { type GlobalOptions, leftOut, type Outcome } from '../outcome.ts'
import { cancelled } from '../signals.ts'
import { argument, names, section, time } from '../terminal/format.ts'
import { note } from '../terminal/output.ts'
import { canPrompt, confirm } from '../terminal/prompt.ts'
import { table } from '../terminal/table.ts'
import { impactLines } from '../views/impact.ts'
import { changeLines } from '../views/changes.ts'
import { newKeysLines, statusLines, summaryLines } from '../views/status.ts'

interface CheckOptions extends GlobalOptions {
  without?: string[]
  confirmUsers?: boolean
}

export function status(path: string, options: GlobalOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const result = await vault.status()
    return { json: result, text: () => statusLines(result) }
  })
}

export function log(path: string, options: GlobalOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const records = await vault.log()
    const rows = records.map((record) => [String(record.generation), time(record.time), record.summary])
    return { json: { log: records }, text: () => table([['Generation', 'Time', 'Activity'], ...rows], [0]) }
  })
}

/** A script is shown the users but not asked: none of them reads anything until their bundle is exported. */
async function confirmUsers(
  vault: Vault,
  options: CheckOptions,
  question: string,
  ...advice: string[]
): Promise<void> {
  const { without, confirmUsers: isConfirmed } = options
  note([
    ...summaryLines(await vault.summary()),
    ...(without ? [`To be removed: ${names(without)}`] : []),
    ...advice,
  ])
  if (!isConfirmed && canPrompt() && !(await confirm(question))) throw cancelled()
}

export function restore(path: string, options: CheckOptions & RestoreOptions): Promise<Outcome> {
  const { without, dropLost, defer, dryRun } = options
  const joinLines = ({ changes, conflicts }: RestoreResult): string[] => [
    ...section('From the other branch', changeLines(changes)),
    ...section('Where the branches disagree', conflicts),
  ]
  return withVault(path, options, async (vault) => {
    if (!dryRun) {
      const isAsked = !options.confirmUsers && canPrompt()
      const preview = isAsked ? await vault.restore({ without, dryRun: true }, task()) : undefined
      await confirmUsers(
        vault,
        options,
        'Restore this copy with these users?',
        ...(preview
          ? [...joinLines(preview), ...section('Users that the other branch adds', preview.users.added)]
          : []),
        'Restoring gives every label a new key, and every user needs a new bundle.',
        'Anyone who was removed after this copy was made is a user again, unless named with --without.',
      )
    }
    const result = await vault
      .restore({ without, dropLost, defer, dryRun }, task())
      .catch(pointTo('--drop-lost', 'damaged', 'incomplete'))
    const [first, ...impact] = impactLines(result, path, dryRun)
    return {
      ...leftOut(result.skipped),
      json: result,
      text: () => [
        dryRun ? first! : 'This copy is restored, and writable again.',
        ...joinLines(result),
        ...impact,
      ],
    }
  })
}

export async function rekey(path: string, options: CheckOptions & { out: string }): Promise<Outcome> {
  const { out, without } = options
  await limitHeapGrowth()
  return withVault(path, options, async (vault) => {
    await confirmUsers(
      vault,
      options,
      'Make the new vault with these users?',
      'Whoever had the old phrase could have added users or labels; check them, and name any to leave out with --without.',
    )
    const result = await vault.rekey(out, { without }, task())
    return {
      json: result,
      text: () => [
        `Created the vault ${out}, with the same files under new keys.`,
        ...newKeysLines(result),
        ...section('Next', [
          `keygrove bundle export ${argument(out)} --all --out DIR`,
          `keygrove copies ${argument(out)}, and update each of them`,
          `Delete ${path}, which the old phrase still opens`,
        ]),
      ],
    }
  })
}
