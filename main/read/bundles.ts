/** Taking bundles and posted renewals into the keys. That adds secrets and never drops any, so older copies still open. */
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import type { ImportedBundle } from '../../shared/vault.ts'
import { type Bundle, type Grant, openBundle, type SealedBundle } from '../format/bundle.ts'
import { fromHex } from '../format/bytes.ts'
import { openRenewal, renewalSlot } from '../format/renewal.ts'
import { type OutgoingFile, sealReply } from '../format/reply.ts'
import type { Root } from '../format/root.ts'
import { readBundlePassphrase } from '../format/words.ts'
import type { Remembered } from '../keyring/remembered.ts'
import type { Keys, Reading } from './access.ts'
import { type Home, ifPossible } from './home.ts'

type Held = Remembered['reader']

export async function unsealBundle(work: Reading, sealed: SealedBundle, passphrase: string): Promise<Bundle> {
  return openBundle(sealed, await work.run('passphraseKey', { passphrase, kdf: sealed.kdf }))
}

export function withSecrets(keyring: Keys, vaultId: string, anchors: Grant['anchors'] = []): Held {
  const held = keyring.get('reader', vaultId) ?? { secrets: {}, passphrases: {} }
  for (const { tag, secret } of anchors) held.secrets[tag] ??= secret
  return held
}

function take(held: Held, { user, keyGeneration, anchors }: Grant, passphraseId: string): void {
  for (const { tag, secret } of anchors) held.secrets[tag] ??= secret
  if (keyGeneration >= (held.newest?.keyGeneration ?? 0))
    held.newest = { user, keyGeneration, anchors: anchors.map(({ tag }) => tag), passphraseId }
}

/** What the reader holds, with any renewal that the root has for them. That works on a read-only profile too. */
export function heldUnder({ keyring }: Home, root: Root): Held {
  const held = withSecrets(keyring, root.vaultId)
  const grants = Object.entries(root.renewals.size > 0 ? (held.personalKeys ?? {}) : {}).flatMap(
    ([id, hex]) => {
      const sealed = root.renewals.get(renewalSlot(fromHex(hex)))
      const grant = sealed && openRenewal(sealed, fromHex(hex))
      const isNews =
        grant?.anchors.some(({ tag }) => !held.secrets[tag]) ||
        (grant?.keyGeneration ?? 0) > (held.newest?.keyGeneration ?? 0)
      return grant && isNews ? [{ grant, id }] : []
    },
  )
  const renewed = (record: Held): Held => {
    for (const { grant, id } of grants) take(record, grant, id)
    return record
  }
  if (grants.length > 0)
    ifPossible(() =>
      keyring.atomically(() =>
        keyring.put('reader', root.vaultId, renewed(withSecrets(keyring, root.vaultId))),
      ),
    )
  return renewed(held)
}

async function openWithKnownWords(
  { keyring }: Home,
  work: Reading,
  sealed: SealedBundle,
): Promise<[Bundle, string]> {
  for (const { value } of keyring.all('reader')) {
    const words = value.passphrases[sealed.passphraseId]
    try {
      if (words) return [await unsealBundle(work, sealed, words), words]
    } catch (error) {
      if (!hasCode(error, 'wrong-passphrase')) throw error
    }
  }
  throw new KeygroveError('passphrase-needed', 'This bundle needs the seven words that the owner sent you.')
}

export async function importBundle(
  home: Home,
  work: Reading,
  sealed: SealedBundle,
  typed?: string,
): Promise<ImportedBundle> {
  const given = typed === undefined ? undefined : readBundlePassphrase(typed)
  const [bundle, words] = given
    ? [await unsealBundle(work, sealed, given), given]
    : await openWithKnownWords(home, work, sealed)
  const { vaultId, vaultName, user, anchors, personalKey } = bundle
  const [{ keyring }, { passphraseId }] = [home, sealed]
  work.stopIfCancelled()
  keyring.atomically(() => {
    const held = withSecrets(keyring, vaultId)
    take(held, bundle, passphraseId)
    held.passphrases[passphraseId] = words
    if (personalKey) held.personalKeys = { ...held.personalKeys, [passphraseId]: personalKey }
    keyring.put('reader', vaultId, held)
    keyring.put('place', vaultId, {
      path: null,
      openedAt: null,
      ...keyring.get('place', vaultId),
      name: vaultName,
    })
  })
  return { vaultId, vaultName, user, secrets: anchors.length, renewal: !given }
}

/** Seals files for the owner, as the user of the newest bundle. */
export function replyOf(
  { keyring }: Home,
  vaultId: string,
  files: readonly OutgoingFile[],
): ReturnType<typeof sealReply> {
  const { newest, personalKeys = {} } = withSecrets(keyring, vaultId)
  if (!newest)
    throw new KeygroveError(
      'bad-input',
      'A reply comes from a reader, and you own this vault; add the files to it instead.',
    )
  const { passphraseId = '' } = newest
  const personalKey = personalKeys[passphraseId]
  if (!personalKey)
    throw new KeygroveError(
      'no-access',
      "Your bundle is from an earlier Keygrove and cannot make a reply; ask the vault's owner for a new bundle.",
    )
  return sealReply({ vaultId, passphraseId, personalKey: fromHex(personalKey) }, files)
}
