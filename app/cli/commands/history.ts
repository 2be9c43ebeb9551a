import { checkPaths, locate, pointTo, task, withVault } from '../context.ts'
import { type GlobalOptions, type Outcome, stillHeldLines } from '../outcome.ts'
import { count, size, time } from '../terminal/format.ts'
import { table } from '../terminal/table.ts'
import { changeLines } from '../views/changes.ts'
import { historyLine } from '../views/status.ts'
import { cat as catFile } from './read.ts'

export function list(path: string, folder: string | undefined, options: GlobalOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const versions = await vault.versions(await locate(vault, folder))
    const rows = versions.map((each) => [
      each.id,
      time(each.endedAt),
      each.deleted ? 'deleted' : 'replaced',
      each.label ?? '(deleted label)',
      size(each.size),
      each.path,
    ])
    const none = versions.length === 0 && !options.json
    return {
      json: { versions },
      text: () => (none ? [] : table([['Version', 'Ended', 'How', 'Label', 'Size', 'File'], ...rows], [4])),
      messages: none
        ? [`There are no versions here. History: ${historyLine((await vault.status()).history!)}.`]
        : [],
    }
  })
}

export function cat(path: string, version: string, options: GlobalOptions): Promise<Outcome> {
  return catFile(path, { version }, options)
}

export function restore(
  path: string,
  ids: string[],
  options: GlobalOptions & { label?: string },
): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const result = await vault
      .restoreVersions(ids, options.label, task())
      .catch(pointTo('--label', 'label-needed'))
    return { json: result, text: () => changeLines(result.changes) }
  })
}

export function erase(path: string, folder: string | undefined, options: GlobalOptions): Promise<Outcome> {
  checkPaths([folder])
  return withVault(path, options, async (vault) => {
    const result = await vault.eraseVersions({ path: await locate(vault, folder) }, task())
    return {
      json: result,
      text: () => [`${count(result.erased, 'version')} erased.`],
      messages: stillHeldLines(result.copies),
    }
  })
}

export function keep(path: string, options: GlobalOptions & { days: number }): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const result = await vault.keepHistory(options.days, task())
    const history = (await vault.status()).history!
    return {
      json: { ...result, ...history },
      text: () => [
        `History: ${historyLine(history)}.`,
        ...(result.erased > 0 ? [`${count(result.erased, 'version')} erased.`] : []),
      ],
      messages: stillHeldLines(result.copies),
    }
  })
}
