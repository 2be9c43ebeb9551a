/** The commands that rearrange what a vault holds. */
import { basename } from 'node:path'
import { KeygroveError } from '../../../shared/errors.ts'
import type { RelabelOptions } from '../../../shared/files.ts'
import { folderOf, joinPath } from '../../../shared/paths.ts'
import { checkPaths, task, withVault } from '../context.ts'
import { type GlobalOptions, type Outcome, stillHeldLines, warningLines } from '../outcome.ts'
import { count, names } from '../terminal/format.ts'
import { changeLines } from '../views/changes.ts'

export function rm(
  path: string,
  paths: string[],
  options: GlobalOptions & { forever?: boolean },
): Promise<Outcome> {
  checkPaths(paths)
  return withVault(path, options, async (vault) => {
    const result = await vault.remove(await vault.locate(paths), { forever: options.forever }, task())
    const fate = (await vault.lastChange()) ? '; "keygrove undo" reverses this' : ' for good'
    return {
      json: result,
      text: () => [`${count(result.removed, 'file')} removed${fate}.`],
      messages: stillHeldLines(result.copies),
    }
  })
}

export function mv(path: string, paths: string[], options: GlobalOptions): Promise<Outcome> {
  const from = paths.slice(0, -1)
  if (from.length === 0)
    throw new KeygroveError('bad-input', 'Missing required argument \'to\'; see "keygrove mv --help".')
  checkPaths(from)
  return withVault(path, options, async (vault) => {
    const sources = await vault.locate(paths)
    const found = sources.pop()!
    // A rename may change nothing but the way that the accents are stored.
    const to = sources.includes(found) ? joinPath(folderOf(found), basename(paths.at(-1)!)) : found
    const result = await vault.move(sources, to, {}, task())
    const warnings = result.differing.map(
      (each) =>
        `${each.path} keeps the label ${each.label}, although its new folder has ${each.folderLabel}; relabel it to change that.`,
    )
    return {
      json: result,
      text: () => [`${count(result.moved, 'file')} moved.`],
      messages: warningLines(warnings),
    }
  })
}

export function relabel(
  path: string,
  paths: string[],
  options: GlobalOptions & RelabelOptions & { label: string },
): Promise<Outcome> {
  checkPaths(paths)
  const { label, keepNarrower } = options
  return withVault(path, options, async (vault) => {
    const result = await vault.relabel(await vault.locate(paths), label, { keepNarrower }, task())
    const inside = names(result.narrower.map((each) => `${count(each.files, 'file')} of ${each.label}`))
    const warning = `This gave other readers to ${inside}; --keep-narrower leaves such files as they are.`
    return {
      json: result,
      text: () => [`${count(result.relabelled, 'file')} relabelled.`],
      messages: result.narrower.length > 0 && !keepNarrower ? warningLines([warning]) : [],
    }
  })
}

export function undo(path: string, options: GlobalOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const result = await vault.undo(undefined, task())
    return { json: result, text: () => [`Undone: ${result.undone.summary}`, ...changeLines(result.changes)] }
  })
}
