import type { Survey, Vault } from '../../../main/engine/api.ts'
import { release } from '../../../main/engine/system.ts'
import { EXIT_CODES, KeygroveError } from '../../../shared/errors.ts'
import type { AddOptions } from '../../../shared/vault.ts'
import { task, withVault } from '../context.ts'
import { type GlobalOptions, leftOut, type Outcome } from '../outcome.ts'
import { releaseSignals } from '../signals.ts'
import { count, number, size } from '../terminal/format.ts'
import { write } from '../terminal/output.ts'

/** An unset shell variable must not stand for the current folder, or for the whole vault. */
function checkPaths(paths: string[]): void {
  if (paths.includes(''))
    throw new KeygroveError('bad-input', 'One of the paths is empty; name a file or folder.')
}

export function add(path: string, sources: string[], options: GlobalOptions & AddOptions): Promise<Outcome> {
  checkPaths(sources)
  const { label, to, prune, exclude } = options
  let survey: Survey | undefined
  const run = async (vault: Vault): Promise<Outcome> => {
    const result = await vault.add(sources, { label, to, prune, exclude, survey }, task())
    const { added, updated, unchanged, removed, excluded } = result
    const rest = Object.entries({ updated, unchanged, removed, excluded, skipped: result.skipped.length })
      .filter(([, value]) => value > 0)
      .map(([name, value]) => `, ${number(value)} ${name}`)
    return {
      ...leftOut(result.skipped, result.renamed),
      json: result,
      text: () => [`${count(added, 'file')} added${rest.join('')}; ${size(result.bytes)} encrypted.`],
    }
  }
  return withVault(path, options, run, (engine) => (survey = engine.survey(path, sources, { to, exclude })))
}

export function cat(
  path: string,
  file: string,
  options: GlobalOptions & { offset?: number; length?: number },
): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    releaseSignals()
    for await (const chunk of vault.read(file, { offset: options.offset, length: options.length })) {
      if (!(await write(chunk))) break
      release(chunk)
    }
    return {}
  })
}

export function extract(
  path: string,
  paths: string[],
  options: GlobalOptions & { out: string; overwrite?: boolean },
): Promise<Outcome> {
  checkPaths(paths)
  const { out, overwrite } = options
  return withVault(path, options, async (vault) => {
    const result = await vault.extract(paths, { out, overwrite }, task())
    const skipped = result.skipped.length > 0 ? `; ${number(result.skipped.length)} skipped` : ''
    return {
      ...leftOut(result.skipped, result.renamed),
      ...(result.damaged > 0 && { exitCode: EXIT_CODES.damaged }),
      json: result,
      text: () => [
        `${count(result.extracted, 'file')} (${size(result.bytes)}) extracted to ${out}${skipped}.`,
      ],
    }
  })
}

export function rm(path: string, paths: string[], options: GlobalOptions): Promise<Outcome> {
  checkPaths(paths)
  return withVault(path, options, async (vault) => {
    const result = await vault.remove(paths, task())
    return { json: result, text: () => [`${count(result.removed, 'file')} removed.`] }
  })
}

export function mv(path: string, from: string, to: string, options: GlobalOptions): Promise<Outcome> {
  checkPaths([from])
  return withVault(path, options, async (vault) => {
    const result = await vault.move(from, to, task())
    return { json: result, text: () => [`${count(result.moved, 'file')} moved.`] }
  })
}

export function relabel(
  path: string,
  paths: string[],
  options: GlobalOptions & { label: string },
): Promise<Outcome> {
  checkPaths(paths)
  return withVault(path, options, async (vault) => {
    const result = await vault.relabel(paths, options.label, task())
    return { json: result, text: () => [`${count(result.relabelled, 'file')} relabelled.`] }
  })
}
