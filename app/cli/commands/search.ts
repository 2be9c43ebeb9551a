import { EXIT_CODES } from '../../../shared/errors.ts'
import { locate, task, withVault } from '../context.ts'
import type { GlobalOptions, Outcome } from '../outcome.ts'
import { count, number } from '../terminal/format.ts'

export function search(
  path: string,
  text: string,
  options: GlobalOptions & { in?: string; listUnread?: boolean },
): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const result = await vault.search(text, { folder: await locate(vault, options.in) }, task())
    const { matches, files, unread, damaged } = result
    const isListed = options.listUnread || damaged > 0
    const advice = isListed ? '' : '; --list-unread says which, and why'
    return {
      json: result,
      text: () => matches.map(({ path, excerpt }) => `${path}: ${excerpt}`),
      messages: [
        ...(isListed ? unread : []).map(({ path, reason }) => `Not searched in full: ${path}: ${reason}`),
        `Found in ${number(matches.length)} of ${count(files, 'file')}.`,
        ...(unread.length > 0
          ? [`Could not look into ${count(unread.length, 'file')}, or not into all of their text${advice}.`]
          : []),
      ],
      exitCode: damaged > 0 ? EXIT_CODES.damaged : 0,
    }
  })
}
