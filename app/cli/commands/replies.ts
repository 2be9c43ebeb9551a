/** The commands that carry files from a reader back to the owner. */
import type { AcceptOptions } from '../../../shared/files.ts'
import { checkPaths, locate, task, withVault } from '../context.ts'
import { type GlobalOptions, leftOut, type Outcome } from '../outcome.ts'
import { count, size, time } from '../terminal/format.ts'
import { table } from '../terminal/table.ts'
import { changeLines } from '../views/changes.ts'

export function reply(
  path: string,
  sources: string[],
  options: GlobalOptions & { out: string },
): Promise<Outcome> {
  checkPaths(sources)
  return withVault(path, options, async (vault) => {
    const result = await vault.reply(sources, options.out, task())
    return {
      ...leftOut(result.skipped),
      json: result,
      text: () => [
        `${count(result.files.length, 'file')} sealed into ${result.file}. Give it to the vault's owner, by any route.`,
      ],
    }
  })
}

export function show(path: string, file: string, options: GlobalOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const result = await vault.showReply(file, {}, task())
    const { from, files, acceptedAt } = result
    return {
      json: result,
      text: () => [
        `A reply from ${from}, with ${count(files.length, 'file')}${acceptedAt ? `, accepted on ${time(acceptedAt)}` : ''}.`,
        ...table(
          files.map((each) => [size(each.size), each.path]),
          [0],
        ),
      ],
    }
  })
}

export function accept(path: string, file: string, options: GlobalOptions & AcceptOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const result = await vault.acceptReply(
      file,
      { label: options.label, to: await locate(vault, options.to) },
      task(),
    )
    return {
      json: result,
      text: () => [
        ...changeLines(result.changes),
        `${count(result.added, 'file')} accepted from ${result.from}.`,
      ],
    }
  })
}
