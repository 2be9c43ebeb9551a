/** The commands that list files, rules and sources. */
import { EXIT_CODES } from '../../../shared/errors.ts'
import { locate, withVault } from '../context.ts'
import type { GlobalOptions, Outcome } from '../outcome.ts'
import { size, time } from '../terminal/format.ts'
import { table } from '../terminal/table.ts'

export function ls(path: string, folder: string | undefined, options: GlobalOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const files = await vault.list(await locate(vault, folder))
    const isDamaged = (await vault.notices()).some(({ kind }) => kind === 'damaged')
    return {
      json: { files },
      text: () =>
        table(
          files.map((file) => [file.label, size(file.size), time(file.mtime), file.path]),
          [1],
        ),
      messages: files.length === 0 && !options.json ? ['There are no files here that you can read.'] : [],
      exitCode: isDamaged ? EXIT_CODES.damaged : 0,
    }
  })
}

export function rules(path: string, options: GlobalOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const found = await vault.rules()
    const rows = found.map((rule) => [rule.label ?? '(held back)', rule.path || '/'])
    return { json: { rules: found }, text: () => table([['New files take', 'At or below'], ...rows]) }
  })
}

export function sources(path: string, options: GlobalOptions & { forget?: string }): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    if (options.forget !== undefined) await vault.forgetSource(await locate(vault, options.forget))
    const found = await vault.sources()
    const rows = found.map((source) => [source.label, source.path, source.source])
    return {
      json: { sources: found },
      text: () => table([['Label', 'In the vault', 'On this computer'], ...rows]),
    }
  })
}
