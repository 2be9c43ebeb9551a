/** Creating a vault. */
import { randomBytes } from 'node:crypto'
import { basename } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import { POLICY_LIMITS, type PrfName } from '../../shared/policy.ts'
import { counted } from '../../shared/wording.ts'
import { toHex } from '../format/bytes.ts'
import { ROOTS } from '../format/layout.ts'
import type { OwnerState } from '../format/owner-state.ts'
import { ownerKeys } from '../format/signature.ts'
import { recoveryPhrase } from '../format/words.ts'
import { cleanName } from '../input/names.ts'
import { withIds } from '../policy/edit.ts'
import { firstRecords } from '../policy/transition.ts'
import { Copy } from '../read/copy.ts'
import type { Home } from '../read/home.ts'
import { rememberPlace } from '../read/place.ts'
import type { Work } from '../work/work.ts'
import { withFolderLock } from '../write/begin.ts'
import { commit } from '../write/commit.ts'
import { Draft } from '../write/draft.ts'
import type { NewKeys, NewVault } from './api.ts'

const KEEP_DAYS = 30

function forget({ keyring }: Home, vaultId: string): void {
  keyring.atomically(() => {
    for (const kind of ['owner', 'pin', 'place', 'journal'] as const) keyring.delete(kind, vaultId)
  })
}

/** The vault is this profile's, is not on its list, and never got past its first root, which holds no file of its own. */
async function isUnfinished({ keyring }: Home, work: Work, vault: string, vaultId: string): Promise<boolean> {
  const owner = keyring.get('owner', vaultId)
  if (owner?.former?.unfinished) return true
  if (!owner || keyring.get('place', vaultId)) return false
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

export function firstState(vault: string, { policy, name, strategy = 'tree' }: NewVault): OwnerState {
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
    lost: [],
    setAside: [],
    unsure: false,
  }
}

export interface Beginning {
  state: OwnerState
  prf: PrfName
  former?: { vaultId: string; generation: number }
  /** Fills the first draft, and returns its summary for the log. */
  fill(draft: Draft): Promise<string>
  /** Runs in the transaction that puts the vault on the keyring's list. */
  onFinished?(copy: Copy): void
}

/** The key is stored before the vault. A failure takes both back, since nobody has seen the phrase. */
export function beginVault(
  home: Home,
  work: Work,
  vault: string,
  { state, prf, former, fill, onFinished }: Beginning,
): Promise<NewKeys> {
  const { keyring } = home
  return withFolderLock(vault, work, async () => {
    const existed = await requireEmpty(home, work, vault)
    const key = randomBytes(32)
    const { vaultId } = ownerKeys(key)
    const record = { key: toHex(key), confirmed: true, created: true } as const
    keyring.put('owner', vaultId, { ...record, ...(former && { former: { ...former, unfinished: true } }) })
    try {
      await work.run('prepareVault', { vault, marker: { vaultId, partial: false } })
      const draft = new Draft(new Copy(home, vault, vaultId), work, { prf, state })
      await commit(draft, { action: 'create', summary: await fill(draft) })
      keyring.atomically(() => {
        if (former) keyring.put('owner', vaultId, { ...record, former })
        rememberPlace(draft.copy, state.name, true)
        onFinished?.(draft.copy)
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

export function createVault(home: Home, work: Work, vault: string, options: NewVault): Promise<NewKeys> {
  const state = firstState(vault, options)
  const summary = `Created with ${counted(state.labels.length, 'label')} and ${counted(state.users.length, 'user')}`
  return beginVault(home, work, vault, {
    state,
    prf: options.prf ?? 'hmac-sha256',
    fill: async () => summary,
  })
}
