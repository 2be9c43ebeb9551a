import { EXIT_CODES } from '../../../shared/errors.ts'
import { withVault } from '../context.ts'
import type { GlobalOptions, Outcome } from '../outcome.ts'
import { size, time } from '../terminal/format.ts'
import { table } from '../terminal/table.ts'

export function ls(path: string, folder: string | undefined, options: GlobalOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const files = await vault.list(folder)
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
