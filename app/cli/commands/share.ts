/** The commands that hand files to a recipient. */
import { KeygroveError } from '../../../shared/errors.ts'
import type { ShareOptions } from '../../../shared/vault.ts'
import { task, withEngine, withVault } from '../context.ts'
import { type GlobalOptions, type Outcome, warningLines } from '../outcome.ts'
import { count, names, section, size } from '../terminal/format.ts'
import { table } from '../terminal/table.ts'
import { bundleLines, passphrasesOf } from '../views/bundles.ts'
import { DRY_RUN, workOf } from '../views/copies.ts'

const MOST_LISTED = 50

export function share(
  path: string,
  options: GlobalOptions & ShareOptions & { user?: string[]; out?: string; zip?: string },
): Promise<Outcome> {
  const { user, zip, note, clear, dryRun } = options
  const out = zip ?? options.out
  if (out === undefined)
    throw new KeygroveError('bad-input', 'No place was named; add --out DIR, or --zip FILE.')
  if (!user && !clear)
    throw new KeygroveError('bad-input', 'No user was named; add --user NAME, or --clear to empty the share.')
  return withVault(path, options, async (vault) => {
    if (!user) {
      const leaving = await vault.clearShare(out, task())
      return {
        json: { leaving },
        text: () => [`The share in ${out} is deleted, with the bundles of: ${names(leaving.users)}.`],
      }
    }
    const result = await vault[zip ? 'shareZip' : 'share'](user, out, { note, dryRun }, task())
    const { labels, leaving, bundles } = result
    const lines = [
      ...section(
        'It holds',
        table(labels.map(({ name, files, bytes }) => [name, count(files, 'file'), size(bytes)])),
      ),
      ...section(
        'No longer on it',
        leaving.files.length > MOST_LISTED && !dryRun ? [count(leaving.files.length, 'file')] : leaving.files,
      ),
    ]
    return {
      json: { ...result, passphrases: passphrasesOf(bundles) },
      text: () =>
        dryRun
          ? [DRY_RUN, `${workOf(result)}.`, ...lines]
          : [`${out} is ready to hand over: ${workOf(result)}.`, ...lines, ...bundleLines(bundles)],
      messages: warningLines([
        ...result.warnings,
        ...(result.note ? ['The note is not encrypted: anyone who finds the share can read it.'] : []),
        ...(leaving.users.length > 0
          ? [
              `This share was also for ${names(leaving.users)}; their files and bundles ${dryRun ? 'would go' : 'are gone'} from it.`,
            ]
          : []),
      ]),
    }
  })
}

export function page(options: GlobalOptions & { out: string }): Promise<Outcome> {
  return withEngine(options, async (engine) => {
    const result = await engine.savePage(options.out)
    return {
      json: result,
      text: () => [`The reader's page is in ${result.file}.`, `SHA-256: ${result.sha256}`],
    }
  })
}
