/** Making an older, forked or recovered copy writable again. */
import { KeygroveError } from '../../shared/errors.ts'
import type { CopySummary, RestoreOptions, RestoreResult } from '../../shared/vault.ts'
import { counted } from '../../shared/wording.ts'
import { applyPolicy } from '../policy/apply.ts'
import { commitPolicy } from '../policy/change.ts'
import { advancePin, type Copy, type Snapshot } from '../read/copy.ts'
import { rankRoots } from '../read/lineage.ts'
import { ownerOf, requireWritable } from '../read/owner-guard.ts'
import type { Work } from '../work/work.ts'
import { draftFrom, withWriteLock } from '../write/begin.ts'
import { compact } from '../write/compact.ts'
import { dropLostFiles, leaveFaultyObjects } from './repair.ts'
import { findSalvage, storeSalvage } from './salvage.ts'
import { examine } from './verify.ts'

export function summaryOf(copy: Copy, snapshot: Snapshot): CopySummary {
  const { name, changedAt, users } = ownerOf(copy, snapshot).state
  const { vaultId, generation } = snapshot.root
  return { vaultId, name, generation, changedAt, users: users.map((user) => user.name) }
}

function markConfirmed({ home: { keyring }, vaultId }: Copy): void {
  const record = keyring.get('owner', vaultId)!
  if (!record.confirmed) keyring.put('owner', vaultId, { ...record, confirmed: true })
}

/**
 * The owner's word does not outweigh the keyring's knowledge of a newer copy. A copy that lacks objects
 * may be confirmed, so that it can be repaired; it is pinned all the same, or older ones would be writable.
 */
export async function confirmNewest(copy: Copy, work: Work): Promise<void> {
  const snapshot = await copy.reload(work)
  requireWritable(copy, snapshot, snapshot.overtaken ? ['unconfirmed'] : ['unconfirmed', 'incomplete'])
  advancePin(copy.home, snapshot.root)
  markConfirmed(copy)
}

/** Nobody knows what was handed out since this copy was current, so every key and passphrase is replaced. */
export function restore(copy: Copy, work: Work, options: RestoreOptions): Promise<RestoreResult> {
  return withWriteLock(copy, work, async () => {
    const { snapshot, root, scan, faults, isPast } = await examine(copy, work)
    const draft = await draftFrom(copy, work, snapshot)
    const { hierarchy } = draft
    const leaving = new Set((options.without ?? []).map((name) => hierarchy.findUser(name).id))
    const { labels, users } = hierarchy.policy()
    const policy = { labels, users: users.filter(({ id }) => !leaving.has(id!)) }
    const others = rankRoots(scan.roots, copy.vaultId).filter((other) => !isPast(other))
    const { pin } = snapshot
    const abandoned = pin && !isPast(pin) && others.every(({ hash }) => hash !== pin.hash) ? [pin] : []
    draft.generation = Math.max(
      Math.floor(Date.now() / 1000),
      ...[root, ...others, ...abandoned].map((ref) => ref.generation + 1),
    )
    draft.state.exported = true

    const lost = dropLostFiles(draft, faults).map((path) => ({
      path,
      reason: 'its contents are damaged or missing',
    }))
    if (snapshot.catalogs.lost.size > 0)
      lost.push({ path: '(files whose names are lost)', reason: 'their catalog is lost' })
    const finds = await findSalvage(draft, others, policy)
    const applied = applyPolicy(draft, {
      policy,
      strategy: draft.state.strategy,
      forest: 'best',
      rotate: draft.labelIds,
      reset: users.map(({ id }) => id!),
    })
    const salvaged = await storeSalvage(draft, finds)
    const skipped = [...lost, ...finds.skipped]
    if (skipped.length > 0 && !options.dropLost) {
      throw new KeygroveError(
        'incomplete',
        `Restoring would lose ${counted(skipped.length, 'item')}, such as ${skipped[0]!.path}; wait for syncing to finish, or choose to drop what is lost.`,
      )
    }
    await leaveFaultyObjects(draft, faults)
    if (lost.length > 0) await compact(draft, { all: true })

    draft.state.keyGeneration = draft.generation
    const summary = `Restored from generation ${root.generation} with new keys and passphrases; ${counted(salvaged.length, 'file')} salvaged`
    const occasion = {
      action: 'restore',
      summary,
      merged: others,
      abandoned,
      onStored: () => markConfirmed(copy),
    }
    return { ...(await commitPolicy(draft, applied, occasion, options.defer)), salvaged, skipped }
  })
}
