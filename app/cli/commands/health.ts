import type { RestoreOptions } from '../../../shared/vault.ts'
import { pointTo, task, withVault } from '../context.ts'
import { type GlobalOptions, leftOut, type Outcome } from '../outcome.ts'
import { cancelled } from '../signals.ts'
import { count, names, number, section, size, time } from '../terminal/format.ts'
import { note } from '../terminal/output.ts'
import { canPrompt, confirm } from '../terminal/prompt.ts'
import { table } from '../terminal/table.ts'
import { impactLines } from '../views/impact.ts'
import { statusLines, summaryLines } from '../views/status.ts'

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

export function backup(path: string, options: GlobalOptions & { out: string }): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const result = await vault.backup(options.out, task())
    const work = `${count(result.written, 'object')} (${size(result.bytes)}) written, ${number(result.removed)} removed`
    return { json: result, text: () => [`The copy in ${options.out} is up to date: ${work}.`] }
  })
}

/** A script is shown the users but not asked: none of them reads anything until their bundle is exported. */
export function restore(
  path: string,
  options: GlobalOptions & RestoreOptions & { confirmUsers?: boolean },
): Promise<Outcome> {
  const { without, dropLost, defer } = options
  return withVault(path, options, async (vault) => {
    note([
      ...summaryLines(await vault.summary()),
      ...(without ? [`To be removed: ${names(without)}`] : []),
      'Restoring gives every label a new key, and every user needs a new bundle.',
      'Anyone who was removed after this copy was made is a user again, unless named with --without.',
    ])
    if (!options.confirmUsers && canPrompt() && !(await confirm('Restore this copy with these users?'))) {
      throw cancelled()
    }
    const result = await vault
      .restore({ without, dropLost, defer }, task())
      .catch(pointTo('--drop-lost', 'damaged', 'incomplete'))
    const salvaged = result.salvaged.map(({ from, to }) => `${from} is kept as ${to}`)
    return {
      ...leftOut(result.skipped),
      json: result,
      text: () => [
        'This copy is restored, and writable again.',
        ...section('From the other branch', salvaged),
        ...impactLines(result, path).slice(1),
      ],
    }
  })
}
