/** From the global options to an unlocked keyring and an open vault. */
import { join, resolve } from 'node:path'
import type { Engine, Session, Task, Vault } from '../../main/engine/api.ts'
import { defaultProfile, ownNames, readSecretFile } from '../../main/engine/input.ts'
import { type ErrorCode, hasCode, KeygroveError } from '../../shared/errors.ts'
import { withProfile } from './engine.ts'
import { type GlobalOptions, noticeLines, type Outcome } from './outcome.ts'
import { cancelSignal, stopIfCancelled } from './signals.ts'
import { note } from './terminal/output.ts'
import { progressBar } from './terminal/progress.ts'
import { askNewPassphrase, askSecret, canPrompt, withRetries } from './terminal/prompt.ts'

function profileOf(options: GlobalOptions): string {
  return resolve(options.profile || defaultProfile())
}

export function withEngine<T>(options: GlobalOptions, work: (engine: Engine) => Promise<T>): Promise<T> {
  return withProfile(profileOf(options), work)
}

export function task(): Task {
  return { signal: cancelSignal(), onProgress: progressBar() }
}

/** A secret from its file, or undefined if it can be asked for. With no terminal, the file is required. */
export function secretFrom(
  file: string | undefined,
  what: string,
  flag: string,
  isNew = false,
): string | undefined {
  if (file) return readSecretFile(file, `${what} file`, isNew)
  if (canPrompt()) return undefined
  throw new KeygroveError(
    'passphrase-needed',
    `There is no terminal to ask for the ${what}; name a file that holds it with ${flag}.`,
  )
}

function keyringPassphrase(options: GlobalOptions, isNew = false): string | undefined {
  return secretFrom(options.passphraseFile, 'app passphrase', '--passphrase-file', isNew)
}

/** Writing may start now, so Ctrl-C no longer ends the process between a commit and its report. */
function begin(session: Session): Session {
  cancelSignal()
  stopIfCancelled()
  return session
}

/** Starts work that can run while the passphrase is turned into a key. */
type Meanwhile = (engine: Engine) => unknown

export async function unlock(
  engine: Engine,
  options: GlobalOptions,
  meanwhile?: Meanwhile,
): Promise<Session> {
  if (!engine.hasKeyring()) {
    throw new KeygroveError(
      'no-access',
      `There is no keyring in ${profileOf(options)}; import your bundle with "keygrove bundle import", or choose another --profile.`,
    )
  }
  const given = keyringPassphrase(options)
  const open = (passphrase: string): Promise<Session> => {
    const session = engine.unlock(passphrase)
    meanwhile?.(engine)
    return session
  }
  if (given !== undefined) return begin(await open(given))
  return begin(await withRetries(async () => open(await askSecret('App passphrase'))))
}

/** Warns of a new passphrase that is easy to guess. */
export async function judged(passphrase: string, session?: Session): Promise<string> {
  const { FAIR, strengthOf } = await import('../../shared/strength.ts')
  if (passphrase.trim() !== '' && strengthOf(passphrase, ownNames(session?.knownVaults())) <= FAIR)
    note(
      'Warning: That app passphrase is easy to guess, and it is all that guards your keys; four or more unrelated words are better.',
    )
  return passphrase
}

/** Only the commands that put a first key into a keyring may create one. */
export async function unlockOrCreate(engine: Engine, options: GlobalOptions): Promise<Session> {
  if (engine.hasKeyring()) return unlock(engine, options)
  const given = keyringPassphrase(options, true)
  if (given === undefined)
    note(
      `Choose an app passphrase. It locks your keys in ${profileOf(options)}, for the command and the app.`,
    )
  return begin(await engine.createKeyring(await judged(given ?? (await askNewPassphrase()))))
}

/** Comes before the passphrase, which nobody should have to type to learn of a wrong path. */
export async function requireVault(engine: Engine, path: string): Promise<void> {
  if ((await engine.identify(path)) !== null) return
  const shared = join(path, 'vault')
  const advice = (await engine.identify(shared).catch(() => null))
    ? `did you mean ${shared}?`
    : 'check the path.'
  throw new KeygroveError('not-a-vault', `There is no Keygrove vault in ${path}; ${advice}`)
}

/** The engine's advice serves both front ends, so it names no option. This handler adds the command's. */
export function pointTo(option: string, ...codes: ErrorCode[]): (error: unknown) => never {
  return (error) => {
    if (!hasCode(error, ...codes)) throw error
    throw new KeygroveError(error.code, error.message.replace(/\.$/, ` (see ${option}).`))
  }
}

/** Runs a command on a vault, and adds what the user should know about that copy afterwards. */
export function withVault(
  path: string,
  options: GlobalOptions,
  work: (vault: Vault) => Promise<Outcome>,
  meanwhile?: Meanwhile,
): Promise<Outcome> {
  return withEngine(options, async (engine) => {
    await requireVault(engine, path)
    const vault = await (await unlock(engine, options, meanwhile)).open(path)
    let outcome: Outcome
    try {
      stopIfCancelled()
      outcome = await work(vault)
    } catch (error) {
      // An old bundle or copy may be why a file is missing, and a cancelled change may leave files exposed.
      if (hasCode(error, 'not-found', 'no-access', 'cancelled'))
        note(noticeLines(await vault.notices().catch(() => [])))
      throw error
    }
    const notices = await vault.notices()
    return {
      ...outcome,
      json: outcome.json && { ...outcome.json, notices },
      messages: [...(outcome.messages ?? []), ...noticeLines(notices)],
    }
  })
}

/** An unset shell variable must not stand for the current folder, or for the whole vault. */
export function checkPaths(paths: (string | undefined)[]): void {
  if (paths.includes(''))
    throw new KeygroveError('bad-input', 'One of the paths is empty; name a file or folder.')
}

export async function locate<Typed extends string | undefined>(vault: Vault, typed: Typed): Promise<Typed> {
  return typed === undefined ? typed : ((await vault.locate([typed]))[0] as Typed)
}
