/** The commands for a vault's backups and shares. */
import { resolve } from 'node:path'
import { KeygroveError } from '../../../shared/errors.ts'
import type { CopyInfo, CopyOptions } from '../../../shared/vault.ts'
import { checkPaths, pointTo, task, withVault } from '../context.ts'
import { type GlobalOptions, type Outcome, warningLines } from '../outcome.ts'
import { time } from '../terminal/format.ts'
import { table } from '../terminal/table.ts'
import { changeLines } from '../views/changes.ts'
import { DRY_RUN, workOf } from '../views/copies.ts'

export function backup(
  path: string,
  options: GlobalOptions & CopyOptions & { out: string },
): Promise<Outcome> {
  const { out, clear, dryRun } = options
  return withVault(path, options, async (vault) => {
    const result = await vault.backup(out, { clear, dryRun }, task()).catch((error: unknown) => {
      if (error instanceof KeygroveError && error.message.includes('cleared first'))
        pointTo('--clear', 'io')(error)
      throw error
    })
    const done = result.warnings.length > 0 ? `Backed up to ${out}` : `The copy in ${out} is up to date`
    return {
      json: result,
      text: () => (dryRun ? [DRY_RUN, `${workOf(result)}.`] : [`${done}: ${workOf(result)}.`]),
      messages: warningLines(result.warnings),
    }
  })
}

function stateOf({ updatedAt, behind, holdsOldKeys }: CopyInfo): string {
  return [
    updatedAt === null ? 'unfinished' : behind ? 'behind' : 'up to date',
    ...(holdsOldKeys ? ['holds old keys'] : []),
  ].join(', ')
}

export function copies(
  path: string,
  options: GlobalOptions & { forget?: string; use?: boolean },
): Promise<Outcome> {
  const { forget, use } = options
  return withVault(path, options, async (vault) => {
    if (use) await vault.confirmNewest()
    if (forget !== undefined) {
      const named = (await vault.copies()).filter(
        (each) => each.id === forget || each.path === resolve(forget),
      )
      if (named.length === 0)
        throw new KeygroveError('not-found', `No copy has the id or path ${forget}; see "keygrove copies".`)
      for (const { id } of named) await vault.forgetCopy(id)
    }
    const all = await vault.copies()
    const rows = all.map((each) => [
      each.id,
      each.kind,
      each.updatedAt ? time(each.updatedAt) : '',
      stateOf(each),
      [...each.users, ...each.removedUsers.map((name) => `${name} (removed)`)].join(', '),
      each.path,
    ])
    return {
      json: { copies: all },
      text: () => [
        ...(use ? ['This copy is now the vault itself.'] : []),
        ...(all.length > 0
          ? table([['Id', 'Kind', 'Updated', 'State', 'For', 'Folder'], ...rows])
          : ['This computer has made no backup or share of this vault.']),
      ],
    }
  })
}

export function take(
  path: string,
  paths: string[],
  options: GlobalOptions & { from: string; label?: string },
): Promise<Outcome> {
  checkPaths(paths)
  return withVault(path, options, async (vault) => {
    const result = await vault
      .take(options.from, paths, options.label, task())
      .catch(pointTo('--label', 'label-needed'))
    return {
      json: result,
      text: () =>
        result.changes.length > 0 ? changeLines(result.changes) : ['The vault has these files as they are.'],
    }
  })
}
