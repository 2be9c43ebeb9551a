/** The commands that put an owner key into the keyring, or change its passphrase. */
import type { NewVault } from '../../../main/engine/api.ts'
import { readPolicy, readRecoveryPhrase } from '../../../main/engine/input.ts'
import { compilePolicy } from '../../../main/engine/planning.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import { judged, requireVault, secretFrom, unlock, unlockOrCreate, withEngine } from '../context.ts'
import { type GlobalOptions, noticeLines, type Outcome } from '../outcome.ts'
import { argument, count } from '../terminal/format.ts'
import { note } from '../terminal/output.ts'
import { askNewPassphrase, askSecret, canPrompt, confirm, withRetries } from '../terminal/prompt.ts'
import { newKeysLines, summaryLines } from '../views/status.ts'

export function init(
  path: string,
  options: GlobalOptions & Omit<NewVault, 'policy'> & { policy: string },
): Promise<Outcome> {
  const policy = readPolicy(options.policy)
  compilePolicy(policy)
  const { name, strategy, prf } = options
  return withEngine(options, async (engine) => {
    // Nobody should choose a passphrase, and be left with a keyring, for a command that must fail.
    if (!engine.hasKeyring() && !(await engine.isVacant(path))) {
      throw new KeygroveError('not-empty', `${path} is not an empty folder; choose a new or empty folder.`)
    }
    const session = await unlockOrCreate(engine, options)
    const result = await session.createVault(path, { policy, name, strategy, prf })
    return {
      json: result,
      text: () => [
        `Created the vault ${path} with ${count(policy.labels.length, 'label')} and ${count(policy.users.length, 'user')}.`,
        ...newKeysLines(result),
        '',
        `Next: keygrove add ${argument(path)} FOLDER --label ${argument(policy.labels[0]!.name)}`,
      ],
    }
  })
}

export function recover(
  path: string,
  options: GlobalOptions & { phraseFile?: string; confirmNewest?: boolean },
): Promise<Outcome> {
  return withEngine(options, async (engine) => {
    await requireVault(engine, path)
    const given = secretFrom(options.phraseFile, 'recovery phrase', '--phrase-file')
    if (given !== undefined) readRecoveryPhrase(given)
    const session = await unlockOrCreate(engine, options)
    const summary = await (given === undefined
      ? withRetries(async () => session.recover(path, await askSecret('The 24 words of the recovery phrase')))
      : session.recover(path, given))
    note(summaryLines(summary))
    const question = 'Is this the newest copy of the vault, with the right users?'
    const confirmed = options.confirmNewest ?? (canPrompt() && (await confirm(question)))
    const vault = await session.open(path)
    if (confirmed) await vault.confirmNewest()
    const notices = (await vault.notices()).filter(({ kind }) => kind !== 'unconfirmed')
    return {
      json: { ...summary, confirmed, notices },
      messages: noticeLines(notices),
      text: () =>
        confirmed
          ? ['You own this vault again.']
          : [
              'You can read this vault again, but not yet change it.',
              'If this is the newest copy, run the command again with --confirm-newest.',
              `If a newer one was lost, run: keygrove restore ${argument(path)}`,
            ],
    }
  })
}

export function passphrase(options: GlobalOptions & { newPassphraseFile?: string }): Promise<Outcome> {
  return withEngine(options, async (engine) => {
    const session = await unlock(engine, options)
    const given = secretFrom(options.newPassphraseFile, 'new app passphrase', '--new-passphrase-file', true)
    await session.changePassphrase(await judged(given ?? (await askNewPassphrase()), session))
    return { json: { changed: true }, text: () => ['The app passphrase is changed.'] }
  })
}
