import type { Session } from '../../../main/engine/api.ts'
import { isStream, readBundleFile, readBundlePassphrase } from '../../../main/engine/input.ts'
import { hasCode, KeygroveError } from '../../../shared/errors.ts'
import type { ImportedBundle } from '../../../shared/vault.ts'
import { secretFrom, task, unlockOrCreate, withEngine, withVault } from '../context.ts'
import type { GlobalOptions, Outcome } from '../outcome.ts'
import { count, names } from '../terminal/format.ts'
import { askSecret, withRetries } from '../terminal/prompt.ts'
import { bundleLines, passphrasesOf } from '../views/bundles.ts'

export function exportBundle(
  path: string,
  options: GlobalOptions & { user?: string; all?: boolean; out: string },
): Promise<Outcome> {
  const { user, out } = options
  if (user === undefined && !options.all) {
    throw new KeygroveError('bad-input', 'No user was named; add --user NAME, or --all.')
  }
  return withVault(path, options, async (vault) => {
    const one = user === undefined ? undefined : await vault.exportBundle(user, out, task())
    const bundles = one ? [one] : await vault.exportBundles('all', out, task())
    return {
      json: one ?? { bundles, passphrases: passphrasesOf(bundles) },
      text: () => [`${count(bundles.length, 'bundle')} exported.`, ...bundleLines(bundles)],
    }
  })
}

export function post(path: string, options: GlobalOptions): Promise<Outcome> {
  return withVault(path, options, async (vault) => {
    const result = await vault.postRenewals(task())
    const { posted, byHand } = result
    return {
      json: result,
      text: () => [
        ...(posted.length + byHand.length === 0 ? ['No bundle is due.'] : []),
        ...(posted.length > 0
          ? [`Renewals posted for: ${names(posted)}. They get them when they next open the vault.`]
          : []),
        ...(byHand.length > 0
          ? [`These need a new bundle by hand, from "keygrove bundle export": ${names(byHand)}.`]
          : []),
      ],
    }
  })
}

function bundlePassphrase(file: string | undefined): string | undefined {
  return secretFrom(file, "bundle's words", '--bundle-passphrase-file')
}

/** A renewal opens with the passphrase that the keyring remembers, so that is tried before asking. */
async function importInto(session: Session, file: string, given?: string): Promise<ImportedBundle> {
  try {
    return await session.importBundle(file, given)
  } catch (error) {
    if (!hasCode(error, 'passphrase-needed')) throw error
    bundlePassphrase(undefined)
    return withRetries(async () => session.importBundle(file, await askSecret("The bundle's seven words")))
  }
}

export function importBundle(
  file: string,
  options: GlobalOptions & { bundlePassphraseFile?: string },
): Promise<Outcome> {
  // A wrong file is refused before any passphrase is asked for, unless reading it would use it up.
  if (!isStream(file)) readBundleFile(file)
  const wordsFile = options.bundlePassphraseFile
  return withEngine(options, async (engine) => {
    const given = wordsFile || !engine.hasKeyring() ? bundlePassphrase(wordsFile) : undefined
    if (given !== undefined) readBundlePassphrase(given)
    const result = await importInto(await unlockOrCreate(engine, options), file, given)
    return {
      json: result,
      text: () => [
        `${result.renewal ? 'Renewed' : 'Imported'} the bundle of ${result.user} for the vault ${result.vaultName} (${count(result.secrets, 'secret')}).`,
        'See your files with: keygrove ls VAULT',
      ],
    }
  })
}
