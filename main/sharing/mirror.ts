/** Bringing another folder to a given root, for `backup` and `share`. Only what it lacks is written. */
import { KeygroveError } from '../../shared/errors.ts'
import { batches, sum } from '../../shared/lists.ts'
import type { CopyOptions, CopyResult } from '../../shared/vault.ts'
import { sized } from '../../shared/wording.ts'
import { BYTES_PER_JOB, findFaults, OBJECTS_PER_JOB } from '../care/faults.ts'
import type { Root } from '../format/root.ts'
import type { KnownCopy } from '../keyring/remembered.ts'
import { ifPossible } from '../read/home.ts'
import { addToJournal, cleanUp } from '../write/clean-up.ts'
import type { Draft } from '../write/draft.ts'
import { rememberCopy } from '../write/known-copies.ts'
import type { Target } from './target.ts'

/** A large stick's file system rounds each file up by about this much. */
const SLACK_PER_OBJECT = 32 * 1024

type Sized = [id: string, size: number][]
const bytesOf = (objects: Sized): number => sum(objects, ([, size]) => size)

/** Whether the old objects must go before the new ones are written. */
function mustClear(
  { vault, freeBytes, isFormer }: Target,
  needed: Sized,
  old: Sized,
  mayClear: boolean,
): boolean {
  const [bytes, freed] = [bytesOf(needed), bytesOf(old)]
  const full = (advice: string): KeygroveError =>
    new KeygroveError(
      'io',
      `Could not write to ${vault}, since the disk is full: it has ${sized(freeBytes)} free, and ${sized(bytes)} are to be written; ${advice}.`,
    )
  if (bytes > freeBytes + freed) throw full('make room, or choose a larger drive')
  if (isFormer) return true
  if (bytes > freeBytes && !mayClear) throw full('there is room if the old copy is cleared first')
  return mayClear && freed > 0 && bytes + needed.length * SLACK_PER_OBJECT > freeBytes
}

/** The target may be the last good copy, so it goes only once the vault is seen to be whole. */
async function clearFirst(
  { copy, work }: Draft,
  { vault, scan, isFormer }: Target,
  needed: Sized,
  old: Sized,
): Promise<void> {
  const faults = await findFaults(work, copy.path, new Map(needed))
  if ([...faults.values()].some(({ lost }) => lost.length > 0))
    throw new KeygroveError(
      'damaged',
      `The vault is damaged, so the copy in ${vault} was left as it is; repair the vault from it first.`,
    )
  const roots = isFormer ? scan.files.map(({ file }) => file) : []
  await work.run('sweep', { vault, objects: new Set(old.map(([id]) => id)), roots })
}

/** The caller holds the target's lock. `facts` is what to remember of a share. */
export async function mirror(
  draft: Draft,
  target: Target,
  root: Root,
  { dryRun, clear }: CopyOptions,
  facts: Pick<KnownCopy, 'users' | 'digest' | 'note'> = { users: [] },
): Promise<CopyResult> {
  const { copy, work } = draft
  const { vault, scan, id, known, device, standsIn, warnings } = target
  const { vaultId, partial, generation, hash, bytes } = root
  const inventory = await work.run('takeInventory', { vault })
  // A stick rots quietly, so what is there already is read back and not taken on trust.
  const present = new Map([...root.objects].filter(([object]) => inventory.objects.has(object)))
  const faults = dryRun ? new Map() : await findFaults(work, vault, present)
  const needed = [...root.objects].filter(([object]) => !present.has(object) || faults.has(object))
  // A copy keeps nothing but what its root names, whoever put it there. A damaged root might name more.
  const isKnown = partial || (id !== undefined && scan.files.every(({ fault }) => !fault))
  const named = (object: string): boolean => isKnown || scan.roots.some(({ objects }) => objects.has(object))
  const found: Sized = [
    ...inventory.objects,
    ...inventory.copies.map((each): Sized[number] => [each.id, each.size]),
  ]
  const old = found.filter(([object]) => !root.objects.has(object) && named(object))
  const cleared = mustClear(target, needed, old, partial || !!clear || !!dryRun)
  const result = { written: needed.length, removed: old.length, bytes: bytesOf(needed), cleared, warnings }
  if (dryRun) return result

  const exposed = draft.state.exposed.some(({ pack }) => root.objects.has(pack))
  const record: Omit<KnownCopy, 'updatedAt'> = {
    id: id!,
    kind: partial ? 'share' : 'backup',
    path: vault,
    device,
    ...(standsIn && { standsIn }),
    ...facts,
    generation,
    exposed,
    tags: [...root.catalogs.keys()],
  }
  if (id && needed.length + old.length > 0) {
    const users = [
      ...new Map([...(known?.users ?? []), ...facts.users].map((user) => [user.id, user])).values(),
    ]
    const tags = [
      ...new Set([
        ...record.tags,
        ...(known?.tags ?? []),
        ...scan.roots.flatMap(({ catalogs }) => [...catalogs.keys()]),
      ]),
    ]
    ifPossible(() =>
      rememberCopy(copy, {
        ...record,
        users,
        tags,
        digest: undefined,
        exposed: exposed || !!known?.exposed,
        generation: known?.generation ?? 0,
        updatedAt: known?.updatedAt ?? null,
      }),
    )
  }
  if (cleared) await clearFirst(draft, target, needed, old)
  await work.run('prepareVault', { vault, marker: { vaultId, partial, copyId: id } })
  await work.run('discardStaged', { vault })
  const journal = id ? `${vaultId} ${id}` : vaultId
  if (needed.length > 0)
    addToJournal(
      copy.home,
      journal,
      needed.map(([object]) => object),
    )

  const count = work.phase('copy', 'bytes', result.bytes)
  await work.each(
    batches(needed, OBJECTS_PER_JOB, BYTES_PER_JOB, ([, size]) => size),
    async (batch) => {
      await work.run('copyObjects', { source: copy.path, vault, ids: batch.map(([object]) => object) })
      count(bytesOf(batch))
    },
  )
  // An interrupted run may have left objects in place whose names were never synced.
  await work.run('syncObjects', { vault })
  await work.run('writeRoot', { vault, root: { generation, hash }, bytes })
  await cleanUp(copy.home, work, {
    vault,
    root,
    scan,
    isPast: () => true,
    unwanted: old.map(([object]) => object),
    journal,
  })
  if (id) ifPossible(() => rememberCopy(copy, { ...record, updatedAt: new Date().toISOString() }))
  return result
}
