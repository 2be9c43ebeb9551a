/** Bringing another folder to a given root, for `backup` and `share`. Only what it lacks is written. */
import { KeygroveError } from '../../shared/errors.ts'
import { batches, sum } from '../../shared/lists.ts'
import type { CopyResult } from '../../shared/vault.ts'
import { BYTES_PER_JOB, findFaults, OBJECTS_PER_JOB } from '../care/faults.ts'
import { type Root, stateOf } from '../format/root.ts'
import { isWithin, realPath, refuseInsideVault } from '../io/places.ts'
import { rememberCopy } from '../read/known-copies.ts'
import { lineageOf } from '../read/lineage.ts'
import type { RootScan } from '../store/roots.ts'
import { withFolderLock } from '../write/begin.ts'
import { addToJournal, cleanUp } from '../write/clean-up.ts'
import type { Draft } from '../write/draft.ts'

/** Refuses any folder but an empty one, or an earlier copy of the same kind of this vault. */
export async function inspectTarget(
  { copy, work, base }: Draft,
  vault: string,
  partial: boolean,
): Promise<RootScan> {
  const { empty, marker } = await work.run('inspectFolder', { vault })
  const scan = await work.run('scanRoots', { vault })
  const refuse = (what: string): KeygroveError =>
    new KeygroveError('not-empty', `${vault} ${what}; choose an empty folder.`)
  const copies = scan.roots.length > 0 ? scan.roots : marker ? [marker] : []
  if (copies.length === 0 && !empty) throw refuse('is not empty, and is not a copy of this vault')
  if (copies.some(({ vaultId }) => vaultId !== copy.vaultId)) throw refuse('holds another vault')
  if (copies.some((other) => other.partial !== partial)) {
    throw refuse(
      partial
        ? 'holds a full copy of the vault, which sharing would cut down'
        : 'holds a shared, partial copy',
    )
  }
  const descendsFrom = lineageOf(base!.root, base!.owner!.state.log)
  for (const state of scan.roots.map(stateOf)) {
    const isNewer = state.generation > base!.root.generation
    // A share holds nothing of its own, so one from an abandoned branch may be replaced.
    if (descendsFrom(state) || (partial && !isNewer)) continue
    const how = isNewer ? 'is newer than this one' : 'has forked from this one'
    throw new KeygroveError(
      'read-only-copy',
      `The copy in ${vault} ${how}, so it was left as it is; choose another folder.`,
    )
  }
  return scan
}

export function refuseOverlap(vault: string, target: string): void {
  refuseInsideVault(target, vault)
  if (isWithin(realPath(vault), realPath(target))) {
    throw new KeygroveError('bad-input', `${target} holds the vault itself; choose another folder.`)
  }
}

/** The caller holds the target's lock, and has its scan from `inspectTarget`. */
export async function mirror(draft: Draft, vault: string, root: Root, scan: RootScan): Promise<CopyResult> {
  const { copy, work } = draft
  const { vaultId, partial, generation, hash, bytes } = root
  await work.run('prepareVault', { vault, marker: { vaultId, partial } })
  rememberCopy(copy, { kind: partial ? 'share' : 'backup', path: vault })
  await work.run('discardStaged', { vault })
  const inventory = await work.run('takeInventory', { vault })
  // A stick rots quietly, so what is there already is read back and not taken on trust.
  const present = new Map([...root.objects].filter(([id]) => inventory.objects.has(id)))
  const faults = await findFaults(work, vault, present)
  const needed = [...root.objects].filter(([id]) => !present.has(id) || faults.has(id))

  const journal = `${vaultId} ${realPath(vault)}`
  // A share keeps nothing but what its users may read, whoever put it there.
  const unwanted = partial ? [...inventory.objects.keys(), ...inventory.copies.map(({ id }) => id)] : []
  const touched = [...needed.map(([id]) => id), ...unwanted.filter((id) => !root.objects.has(id))]
  if (touched.length > 0) addToJournal(copy.home, journal, touched)

  const total = sum(needed, ([, size]) => size)
  const count = work.phase('copy', 'bytes', total)
  await work.each(
    batches(needed, OBJECTS_PER_JOB, BYTES_PER_JOB, ([, size]) => size),
    async (batch) => {
      await work.run('copyObjects', { source: copy.path, vault, ids: batch.map(([id]) => id) })
      count(sum(batch, ([, size]) => size))
    },
  )
  // An interrupted run may have left objects in place whose names were never synced.
  await work.run('syncObjects', { vault })
  await work.run('writeRoot', { vault, root: { generation, hash }, bytes })
  const removed = await cleanUp(copy.home, work, { vault, root, scan, isPast: () => true, journal })
  return { written: needed.length, removed, bytes: total }
}

export function backUp(draft: Draft, vault: string): Promise<CopyResult> {
  refuseOverlap(draft.copy.path, vault)
  return withFolderLock(vault, draft.work, async () =>
    mirror(draft, vault, draft.base!.root, await inspectTarget(draft, vault, false)),
  )
}
