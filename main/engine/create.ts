/** Creating a vault. */
import { randomBytes } from 'node:crypto'
import { basename } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import { POLICY_LIMITS } from '../../shared/policy.ts'
import { counted } from '../../shared/wording.ts'
import { toHex } from '../format/bytes.ts'
import type { OwnerState } from '../format/owner-state.ts'
import { ownerKeys } from '../format/signature.ts'
import { recoveryPhrase } from '../format/words.ts'
import { cleanName } from '../input/names.ts'
import { withIds } from '../policy/edit.ts'
import { firstRecords } from '../policy/transition.ts'
import { Copy } from '../read/copy.ts'
import type { Home } from '../read/home.ts'
import { ROOTS } from '../store/layout.ts'
import type { Work } from '../work/work.ts'
import { withFolderLock } from '../write/begin.ts'
import { commit } from '../write/commit.ts'
import { Draft } from '../write/draft.ts'
import type { NewVault } from './api.ts'

const KEEP_DAYS = 30

function forget({ keyring }: Home, vaultId: string): void {
  keyring.atomically(() => {
    for (const kind of ['owner', 'pin', 'place', 'journal'] as const) keyring.delete(kind, vaultId)
  })
}

/** The vault is this profile's, is not on its list, and never got past its first root, which holds no file. */
async function isUnfinished({ keyring }: Home, work: Work, vault: string, vaultId: string): Promise<boolean> {
  if (!keyring.get('owner', vaultId) || keyring.get('place', vaultId)) return false
  if ((keyring.get('pin', vaultId)?.generation ?? 1) > 1) return false
  const { files, roots } = await work.run('scanRoots', { vault })
  return (
    files.every(({ file }) => file.startsWith(`${ROOTS}/1-`)) &&
    roots.every((root) => root.vaultId === vaultId)
  )
}

/** Clears away a creation that this profile began here and never finished. Returns whether the folder exists. */
async function requireEmpty(home: Home, work: Work, vault: string): Promise<boolean> {
  const { exists, empty, marker } = await work.run('inspectFolder', { vault })
  if (empty) return exists
  if (!marker || !(await isUnfinished(home, work, vault, marker.vaultId))) {
    const what = marker ? 'already holds a vault' : 'is not an empty folder'
    throw new KeygroveError('not-empty', `${vault} ${what}; choose a new or empty folder.`)
  }
  await work.run('wipeVault', { vault, folderToo: false })
  // A pinned vault may have been finished, and have copies elsewhere that need the key.
  if (!home.keyring.get('pin', marker.vaultId)) forget(home, marker.vaultId)
  return requireEmpty(home, work, vault)
}

function firstState(vault: string, { policy, name, strategy = 'tree' }: NewVault): OwnerState {
  const folderName = basename(vault).replace(/\p{C}/gu, ' ').slice(0, POLICY_LIMITS.nameLength).trim()
  return {
    name: cleanName(name ?? (folderName || 'Vault'), () => 'The vault'),
    strategy,
    exported: false,
    keyGeneration: 1,
    changedAt: '',
    ...firstRecords(withIds(policy), strategy),
    exposed: [],
    log: [],
    rules: [],
    overrides: [],
    keepDays: KEEP_DAYS,
    history: [],
    undoable: [],
  }
}

/** The key is stored before the vault. A failure takes both back, since nobody has seen the phrase. */
export function createVault(
  home: Home,
  work: Work,
  vault: string,
  options: NewVault,
): Promise<{ vaultId: string; recoveryPhrase: string }> {
  const state = firstState(vault, options)
  return withFolderLock(vault, work, async () => {
    const existed = await requireEmpty(home, work, vault)
    const key = randomBytes(32)
    const { vaultId } = ownerKeys(key)
    home.keyring.put('owner', vaultId, { key: toHex(key), confirmed: true })
    try {
      await work.run('prepareVault', { vault, marker: { vaultId, partial: false } })
      const draft = new Draft(new Copy(home, vault, vaultId), work, {
        prf: options.prf ?? 'hmac-sha256',
        state,
      })
      const summary = `Created with ${counted(state.labels.length, 'label')} and ${counted(state.users.length, 'user')}`
      await commit(draft, { action: 'create', summary })
      home.keyring.put('place', vaultId, {
        name: state.name,
        path: vault,
        openedAt: new Date().toISOString(),
      })
    } catch (error) {
      await work
        .run('wipeVault', { vault, folderToo: !existed })
        .then(() => forget(home, vaultId))
        .catch(() => undefined)
      throw error
    }
    return { vaultId, recoveryPhrase: recoveryPhrase(key) }
  })
}
