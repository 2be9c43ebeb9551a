import type { Engine, Session, Vault } from '../../../main/engine/api.ts'
import { EXIT_CODES, hasCode, KeygroveError } from '../../../shared/errors.ts'
import type { Problem, RepairOptions, RepairResult, VerifyResult } from '../../../shared/vault.ts'
import { requireVault, task, unlock, withEngine } from '../context.ts'
import type { GlobalOptions, Outcome } from '../outcome.ts'
import { count, size } from '../terminal/format.ts'
import { askSecret, canPrompt, withRetries } from '../terminal/prompt.ts'

interface VerifyOptions extends GlobalOptions, RepairOptions {
  repair?: boolean
  vaultId?: string
}

const SEVERITIES: Problem['severity'][] = ['error', 'warning', 'info']

function outcome(result: VerifyResult & Partial<RepairResult>, withKeyring: boolean): Outcome {
  const findings = SEVERITIES.flatMap((severity) =>
    result.problems.filter((each) => each.severity === severity),
  )
  const checked = `${count(result.objects, 'part')} (${size(result.bytes)}) checked at generation ${result.generation}`
  return {
    json: { ...result, withKeyring },
    exitCode: result.ok ? 0 : EXIT_CODES.damaged,
    text: () => [
      ...(result.repaired ?? []).map((sentence) => `repaired: ${sentence}`),
      ...(result.dropped ?? []).map((file) => `dropped: ${file}`),
      ...findings.flatMap(({ severity, message, files }) => [
        `${severity}: ${message}`,
        ...files.map((file) => `  ${file}`),
      ]),
      `The vault is ${result.ok ? 'intact' : 'damaged or incomplete'}: ${checked}.`,
      `Vault id: ${result.vaultId}`,
      ...(withKeyring ? [] : ['Checked without a keyring: only the vault id shows whose vault this is.']),
    ],
  }
}

async function unlockIfOffered(engine: Engine, options: GlobalOptions): Promise<Session | undefined> {
  if (!engine.hasKeyring()) return undefined
  if (options.passphraseFile) return unlock(engine, options)
  if (!canPrompt()) return undefined
  return withRetries(async () => {
    const passphrase = await askSecret('App passphrase (or Enter to check without it)')
    return passphrase === '' ? undefined : engine.unlock(passphrase)
  })
}

/** A vault that the keyring does not hold, or that is too damaged to open, can still be checked. */
async function openIfPossible(
  engine: Engine,
  path: string,
  options: GlobalOptions,
): Promise<Vault | undefined> {
  try {
    await requireVault(engine, path)
    return await (await unlockIfOffered(engine, options))?.open(path)
  } catch (error) {
    if (hasCode(error, 'no-access', 'damaged', 'incomplete')) return undefined
    throw error
  }
}

/** The first step needs no key, so it also serves a reader, and a copy that is too damaged to open. */
async function mended(engine: Engine, path: string, from: string, options: VerifyOptions): Promise<Outcome> {
  const { dropLost, removeStrays } = options
  await requireVault(engine, from)
  const repaired = await engine.mend(path, from, task())
  const vault = await openIfPossible(engine, path, options)
  const kinds = new Set((await vault?.notices())?.map(({ kind }) => kind))
  if (vault?.role !== 'owner' || kinds.has('partial')) {
    const result = await (vault ? vault.verify(task()) : engine.verify(path, {}, task()))
    return outcome({ ...result, repaired, dropped: [] }, vault !== undefined)
  }
  if (!kinds.has('backup')) {
    const caught = await vault.catchUp(from, task()).catch((error: unknown) => {
      if (!hasCode(error, 'read-only-copy', 'incomplete', 'damaged')) throw error
    })
    if (caught && caught.written > 0) repaired.push(`Caught up with ${from}.`)
  }
  const result = await vault.repair({ dropLost, removeStrays, from }, task())
  return outcome({ ...result, repaired: [...repaired, ...result.repaired] }, true)
}

export function verify(path: string, options: VerifyOptions): Promise<Outcome> {
  const { repair, dropLost, removeStrays, from } = options
  if (!repair && (dropLost || removeStrays || from)) {
    throw new KeygroveError(
      'bad-input',
      '--from, --drop-lost and --remove-strays change the vault; add --repair.',
    )
  }
  const vaultId = options.vaultId?.trim().toLowerCase()
  return withEngine(options, async (engine) => {
    const keyless = async (): Promise<Outcome> =>
      outcome(await engine.verify(path, { vaultId }, task()), false)
    if (vaultId !== undefined && (await engine.identify(path)) !== vaultId) return keyless()
    if (!repair) {
      try {
        const vault = await openIfPossible(engine, path, options)
        if (vault) return outcome(await vault.verify(task()), true)
      } catch (error) {
        if (!hasCode(error, 'io')) throw error
        // A folder that cannot be listed keeps the vault from opening, but not the rest from being checked.
        const rest = await keyless()
        if (rest.exitCode === 0) throw error
        return { ...rest, messages: [`Note: ${error.message}`] }
      }
      return keyless()
    }
    if (from !== undefined) return mended(engine, path, from, options)
    await requireVault(engine, path)
    const vault = await (await unlock(engine, options)).open(path)
    return outcome(await vault.repair({ dropLost, removeStrays }, task()), true)
  })
}
