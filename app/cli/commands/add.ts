/** The commands that read sources. */
import type { Survey, Vault } from '../../../main/engine/api.ts'
import type { AddOptions, AddResult, UpdateOptions } from '../../../shared/files.ts'
import { checkPaths, locate, task, withVault } from '../context.ts'
import { type GlobalOptions, leftOut, type Outcome, warningLines } from '../outcome.ts'
import { count, names, number, size } from '../terminal/format.ts'
import { changeLines } from '../views/changes.ts'

async function readerLines(vault: Vault, { changes }: AddResult): Promise<string[]> {
  const used = new Set(changes.filter(({ action }) => action === 'added').map(({ label }) => label))
  const labels = used.size > 0 ? (await vault.accessReport()).labels : []
  return labels
    .filter(({ name }) => used.has(name))
    .map(({ name, readers }) => `New files of ${name} would be read by: ${names(readers, 20)}`)
}

async function outcomeOf(vault: Vault, result: AddResult, dryRun = false): Promise<Outcome> {
  const { added, updated, moved, unchanged, removed, excluded, changes } = result
  const gone = changes.filter(({ action }) => action === 'gone').length
  const rest = Object.entries({
    updated,
    moved,
    unchanged,
    removed,
    'gone from the source': gone,
    excluded,
    skipped: result.skipped.length,
  })
    .filter(([, value]) => value > 0)
    .map(([name, value]) => `, ${number(value)} ${name}`)
  const totals = `${count(added, 'file')} added${rest.join('')}; ${size(result.bytes)} encrypted.`
  const readers = dryRun ? await readerLines(vault, result) : []
  const { messages = [], exitCode } = leftOut(result.skipped, result.renamed)
  return {
    json: result,
    text: () =>
      dryRun
        ? [
            'Dry run: nothing was changed. This is what would happen.',
            ...changeLines(changes),
            ...readers,
            totals,
          ]
        : [totals],
    messages: [...messages, ...warningLines(result.warnings)],
    exitCode,
  }
}

export function add(
  path: string,
  sources: string[],
  options: GlobalOptions & AddOptions & { clutter: boolean },
): Promise<Outcome> {
  checkPaths(sources)
  const { label, to, prune, exclude, dryRun } = options
  const walk = { to, exclude, noClutter: !options.clutter }
  let survey: Survey | undefined
  const run = async (vault: Vault): Promise<Outcome> =>
    outcomeOf(
      vault,
      await vault.add(
        sources,
        { ...walk, to: await locate(vault, to), label, prune, dryRun, survey },
        task(),
      ),
      dryRun,
    )
  return withVault(path, options, run, (engine) => (survey = engine.survey(path, sources, walk)))
}

export function update(
  path: string,
  folder: string | undefined,
  options: GlobalOptions & UpdateOptions,
): Promise<Outcome> {
  checkPaths([folder])
  const { prune, dryRun } = options
  return withVault(path, options, async (vault) =>
    outcomeOf(
      vault,
      await vault.update({ path: await locate(vault, folder), prune, dryRun }, task()),
      dryRun,
    ),
  )
}
