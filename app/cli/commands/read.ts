import { release } from '../../../main/engine/system.ts'
import { EXIT_CODES } from '../../../shared/errors.ts'
import type { FileOrVersion } from '../../../shared/files.ts'
import { checkPaths, locate, task, withVault } from '../context.ts'
import { EXIT_LEFT_OUT, type GlobalOptions, leftOut, type Outcome } from '../outcome.ts'
import { releaseSignals } from '../signals.ts'
import { count, number, size } from '../terminal/format.ts'
import { write } from '../terminal/output.ts'

export function cat(
  path: string,
  file: FileOrVersion,
  options: GlobalOptions & { offset?: number; length?: number },
): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    releaseSignals()
    const found = typeof file === 'string' ? await locate(vault, file) : file
    for await (const chunk of vault.read(found, { offset: options.offset, length: options.length })) {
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
    const result = await vault.extract(await vault.locate(paths), { out, overwrite }, task())
    const isShutOut =
      result.extracted === 0 && (await vault.notices()).some(({ kind }) => kind === 'bundle-out-of-date')
    const skipped = result.skipped.length > 0 ? `; ${number(result.skipped.length)} skipped` : ''
    return {
      ...leftOut(result.skipped, result.renamed),
      ...(isShutOut && { exitCode: EXIT_LEFT_OUT }),
      ...(result.damaged > 0 && { exitCode: EXIT_CODES.damaged }),
      json: result,
      text: () => [
        `${count(result.extracted, 'file')} (${size(result.bytes)}) extracted to ${out}${skipped}.`,
      ],
    }
  })
}
