/** The start of every write: the lock, the check that this copy may be written, and a draft. */
import { join } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import { lockFolder, lockIn } from '../io/lock.ts'
import type { Copy, Snapshot } from '../read/copy.ts'
import { historyPages } from '../read/history.ts'
import { lineageOf } from '../read/lineage.ts'
import { isKnownNewest, isUnsure } from '../read/notices.ts'
import { ownerOf, requireOwnerKeys, requireWritable } from '../read/owner-guard.ts'
import { rulesOf } from '../read/rules.ts'
import type { Work } from '../work/work.ts'
import { cleanUp } from './clean-up.ts'
import { Draft } from './draft.ts'
import { returnLostFrom } from './lost.ts'

/** Holds the lock of a vault folder, and removes the temporary files of a write that fails. */
export async function withFolderLock<T>(vault: string, work: Work, write: () => Promise<T>): Promise<T> {
  const release = lockFolder(vault)
  try {
    return await write()
  } catch (error) {
    await work.run('discardStaged', { vault }).catch(() => undefined)
    throw error
  } finally {
    release()
  }
}

/** The profile's lock covers every copy of the vault, since they share one pin and one journal. */
export async function withWriteLock<T>(copy: Copy, work: Work, write: () => Promise<T>): Promise<T> {
  requireOwnerKeys(copy)
  const release = lockIn(join(copy.home.settings.profile, 'locks'), copy.vaultId)
  try {
    return await withFolderLock(copy.path, work, write)
  } finally {
    release()
  }
}

/** Whatever of the catalogs and the history cannot be read is left out, and stands in the base's `catalogs.lost`. */
export async function draftFrom(copy: Copy, work: Work, base: Snapshot): Promise<Draft> {
  const { state } = ownerOf(copy, base)
  const [pages, history] = [await base.catalogs.pages(work), await historyPages(copy, work, base)]
  const rules = (await rulesOf(copy, work, base)).all()
  // Only the keyring that made the vault knows that no bundle is out. Any other may have met an old copy.
  const exported = state.exported || !copy.home.keyring.get('owner', copy.vaultId)?.created
  const unsure = isUnsure(copy, base) || (base.mark !== undefined && !isKnownNewest(base))
  const setAside = state.setAside.filter((hash) => base.scan.roots.some((root) => root.hash === hash))
  return new Draft(copy, work, {
    prf: base.root.prf,
    state: { ...state, exported, unsure, setAside },
    base,
    pages,
    history,
    rules,
  })
}

/** Puts both of the root's files in order, and makes sure that they would survive a power cut. */
export async function secureRoot(copy: Copy, work: Work, { root }: Snapshot): Promise<void> {
  const { generation, hash, bytes } = root
  await work.run('writeRoot', { vault: copy.path, root: { generation, hash }, bytes })
}

export async function finishLastWrite(copy: Copy, work: Work, base: Snapshot): Promise<void> {
  const { scan, root, inventory, owner } = base
  const isClean =
    scan.files.length === 2 &&
    scan.files.every((file) => file.exact && !file.fault && file.hash === root.hash) &&
    inventory.unfinished.length === 0 &&
    !copy.home.keyring.get('journal', copy.vaultId)
  if (isClean) return
  await secureRoot(copy, work, base)
  const isPast = lineageOf(root, owner?.state.log)
  await cleanUp(copy.home, work, {
    vault: copy.path,
    root,
    scan,
    isPast,
    spared: owner?.state.setAside,
    journal: copy.vaultId,
  })
}

/** The caller holds the write lock. */
export async function beginDraft(copy: Copy, work: Work): Promise<Draft> {
  const base = await copy.reload(work)
  requireWritable(copy, base)
  const draft = await draftFrom(copy, work, base)
  for (const { code, message } of base.catalogs.lost.values()) {
    const advice = 'Part of the list of files is damaged; verify and repair the vault before changing it.'
    throw new KeygroveError(code, code === 'io' ? message : advice)
  }
  // An older copy that was poured into the folder may hold what the vault has lost, and is about to be cleared away.
  if ((await returnLostFrom(draft, copy)).length > 0) return beginDraft(copy, work)
  await finishLastWrite(copy, work, base)
  return draft
}

export function withDraft<T>(copy: Copy, work: Work, write: (draft: Draft) => Promise<T>): Promise<T> {
  return withWriteLock(copy, work, async () => write(await beginDraft(copy, work)))
}

/** For a dry run: it takes no lock, and must never be committed. */
export async function trialDraft(copy: Copy, work: Work): Promise<Draft> {
  const base = await copy.reload(work)
  requireWritable(copy, base)
  return draftFrom(copy, work, base)
}
