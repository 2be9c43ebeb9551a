/** An unlocked keyring, and the vaults opened with it. */
import { resolve } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import type { CopySummary, KnownVault } from '../../shared/vault.ts'
import { summaryOf } from '../care/restore.ts'
import { discardKept, dropBeside, forgetOpened, keepFile, keptFiles, readKept } from '../files/kept.ts'
import { fromHex, toHex } from '../format/bytes.ts'
import { signerOf } from '../format/root-scan.ts'
import { ownerKeys } from '../format/signature.ts'
import { readRecoveryPhrase, recoveryPhrase } from '../format/words.ts'
import { readBundleFile } from '../input/bundle.ts'
import { Keyring, type Stretch } from '../keyring/keyring.ts'
import { importBundle } from '../read/bundles.ts'
import { Copy, type Snapshot } from '../read/copy.ts'
import { findCopy } from '../read/find-copy.ts'
import { type Home, ifPossible } from '../read/home.ts'
import { isPlace, placeElsewhere, placeOf, rememberPlace } from '../read/place.ts'
import type { JobName } from '../work/jobs.ts'
import type { Work } from '../work/work.ts'
import type { Keeper, Session, Vault } from './api.ts'
import { createVault } from './create.ts'
import { openVault } from './vault.ts'

/** A look at a backup, a share or an older copy never makes it the place where an owner's vault is kept. */
async function notePlace(copy: Copy, work: Work, snapshot: Snapshot, hasMoved = false): Promise<void> {
  const isOther = snapshot.older || (copy.keys && (snapshot.mark !== undefined || snapshot.root.partial))
  const isGone = async (): Promise<boolean> =>
    !copy.home.settings.guardsCopies && !(await placeElsewhere(copy, work))
  const counts =
    placeOf(copy) === undefined || isPlace(copy) || (!isOther && (!copy.keys || hasMoved || (await isGone())))
  if (counts) ifPossible(() => rememberPlace(copy, snapshot.owner?.state.name, true))
}

async function recover(home: Home, work: Work, path: string, phrase: string): Promise<CopySummary> {
  const key = readRecoveryPhrase(phrase)
  const keys = ownerKeys(key)
  const scan = await work.run('scanRoots', { vault: path })
  signerOf(path, scan)
  if (!scan.roots.some((root) => root.vaultId === keys.vaultId)) {
    throw new KeygroveError(
      'wrong-passphrase',
      `That recovery phrase belongs to another vault than ${path}; check both.`,
    )
  }
  const copy = new Copy(home, path, keys.vaultId, keys)
  const snapshot = await copy.reload(work)
  const summary = summaryOf(copy, snapshot)
  if (!home.keyring.get('owner', keys.vaultId))
    home.keyring.put('owner', keys.vaultId, { key: toHex(key), confirmed: false })
  await notePlace(copy, work, snapshot)
  return summary
}

function knownVaults({ keyring }: Home): KnownVault[] {
  return keyring
    .all('place')
    .map(({ name: vaultId, value }): KnownVault => {
      const owner = keyring.get('owner', vaultId)
      if (owner)
        return { vaultId, role: 'owner', ...value, ...(owner.successor && { replacedBy: owner.successor }) }
      return { vaultId, role: 'reader', user: keyring.get('reader', vaultId)?.newest?.user, ...value }
    })
    .sort((a, b) => (b.openedAt ?? '').localeCompare(a.openedAt ?? ''))
}

/** An owner's key must not be among keys that a lock forgets. */
function requireKeyring({ keyring }: Home): Keyring {
  if (keyring instanceof Keyring) return keyring
  throw new KeygroveError(
    'passphrase-needed',
    'For this, Keygrove must keep keys on this computer; choose an app passphrase first.',
  )
}

async function remember(home: Home, passphrase: string, stretch: Stretch): Promise<void> {
  const { keyring: guest, settings } = home
  const keyring = await Keyring.create(settings.profile, passphrase, settings.kdf, stretch)
  keyring.atomically(() => {
    for (const kind of ['reader', 'pin', 'place', 'visits'] as const)
      for (const { name, value } of guest.all(kind)) keyring.put(kind, name, value)
  })
  home.keyring = keyring
  guest.close()
}

function keeperOf(home: Home<JobName>): Keeper {
  return {
    keep: (folder, name) => home.call(undefined, (work) => keepFile(home, work, folder, name)),
    dropBeside: (folder, name) => home.call(undefined, (work) => dropBeside(home, work, folder, name)),
    knownFolders: () => [...new Set(home.keyring.all('opened').map(({ value }) => value.folder))],
    forgetFolder: (folder) => forgetOpened(home, folder),
    list: () => keptFiles(home),
    read: (id) => readKept(home, id),
    discard: (id) => home.call(undefined, (work) => discardKept(home, work, id)),
  }
}

export function openSession(home: Home<JobName>, onLock: () => void): Session {
  const vaults = new Set<Vault>()
  const withKeyring = <T>(action: (work: Work, keyring: Keyring) => Promise<T>): Promise<T> =>
    home.call(undefined, (work) => action(work, requireKeyring(home)))
  return {
    keeper: keeperOf(home),
    get isGuest() {
      return !(home.keyring instanceof Keyring)
    },
    remember: (passphrase) =>
      home.call(undefined, (work) => remember(home, passphrase, (input) => work.run('passphraseKey', input))),
    createVault: (path, options) => withKeyring((work) => createVault(home, work, resolve(path), options)),
    open: (path, { hasMoved } = {}) =>
      home.call(undefined, async (work) => {
        const copy = await findCopy(home, work, resolve(path))
        await notePlace(copy, work, await copy.reload(work), hasMoved)
        const vault = openVault(home, copy, () => vaults.delete(vault))
        vaults.add(vault)
        return vault
      }),
    importBundle: (file, passphrase) =>
      home.call(undefined, (work) => importBundle(home, work, readBundleFile(file), passphrase)),
    recover: (path, phrase) => withKeyring((work) => recover(home, work, resolve(path), phrase)),
    recoveryPhrase(vaultId) {
      const owner = home.keyring.get('owner', vaultId)
      if (!owner) throw new KeygroveError('not-owner', "Only the vault's owner has its recovery phrase.")
      return recoveryPhrase(fromHex(owner.key))
    },
    knownVaults: () => knownVaults(home),
    putOnDesk(name, value) {
      if (value) home.keyring.put('desk', name, value)
      else if (home.keyring.get('desk', name)) home.keyring.delete('desk', name)
    },
    fromDesk: (name) => home.keyring.get('desk', name),
    forgetPlace: (vaultId) => home.keyring.delete('place', vaultId),
    changePassphrase: (passphrase) =>
      withKeyring((work, keyring) =>
        keyring.changePassphrase(passphrase, home.settings.kdf, (input) => work.run('passphraseKey', input)),
      ),
    async lock() {
      await home.lock()
      for (const vault of vaults) vault.close()
      onLock()
    },
  }
}
