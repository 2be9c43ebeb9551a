/** Importing a bundle into the keyring. It adds secrets and never drops any, so older copies still open. */
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import type { ImportedBundle } from '../../shared/vault.ts'
import { type Bundle, openBundle, type SealedBundle } from '../format/bundle.ts'
import { readBundlePassphrase } from '../format/words.ts'
import { readBundleFile } from '../input/bundle.ts'
import type { Keyring } from '../keyring/keyring.ts'
import type { Remembered } from '../keyring/remembered.ts'
import type { Home } from '../read/home.ts'
import type { Work } from '../work/work.ts'

export async function unsealBundle(work: Work, sealed: SealedBundle, passphrase: string): Promise<Bundle> {
  return openBundle(sealed, await work.run('passphraseKey', { passphrase, kdf: sealed.kdf }))
}

export function withSecrets(
  keyring: Keyring,
  vaultId: string,
  anchors: Bundle['anchors'],
): Remembered['reader'] {
  const record = keyring.get('reader', vaultId) ?? { secrets: {}, passphrases: {} }
  for (const { tag, secret } of anchors) record.secrets[tag] ??= secret
  return record
}

async function openRenewal({ keyring }: Home, work: Work, sealed: SealedBundle): Promise<[Bundle, string]> {
  for (const { value } of keyring.all('reader')) {
    const words = value.passphrases[sealed.passphraseId]
    try {
      if (words) return [await unsealBundle(work, sealed, words), words]
    } catch (error) {
      if (!hasCode(error, 'wrong-passphrase')) throw error
    }
  }
  throw new KeygroveError(
    'passphrase-needed',
    'This bundle needs its passphrase: the seven words that the owner sent you.',
  )
}

export async function importBundle(
  home: Home,
  work: Work,
  file: string,
  typed?: string,
): Promise<ImportedBundle> {
  const { keyring } = home
  const sealed = readBundleFile(file)
  const given = typed === undefined ? undefined : readBundlePassphrase(typed)
  const [bundle, words] = given
    ? [await unsealBundle(work, sealed, given), given]
    : await openRenewal(home, work, sealed)
  const { vaultId, vaultName, user, keyGeneration, anchors } = bundle
  work.stopIfCancelled()
  keyring.atomically(() => {
    const record = withSecrets(keyring, vaultId, anchors)
    record.passphrases[sealed.passphraseId] = words
    if (keyGeneration >= (record.newest?.keyGeneration ?? 0)) {
      record.newest = { user, keyGeneration, anchors: anchors.map(({ tag }) => tag) }
    }
    keyring.put('reader', vaultId, record)
    keyring.put('place', vaultId, {
      path: null,
      openedAt: null,
      ...keyring.get('place', vaultId),
      name: vaultName,
    })
  })
  return { vaultId, vaultName, user, secrets: anchors.length, renewal: !given }
}
