/** Making an older, forked or recovered copy writable again. */
import { KeygroveError } from '../../shared/errors.ts'
import { groupBy } from '../../shared/lists.ts'
import type { CopySummary, RestoreOptions, RestoreResult } from '../../shared/vault.ts'
import { counted } from '../../shared/wording.ts'
import type { Version } from '../format/history.ts'
import type { LabelRecord, Loss, UserRecord } from '../format/owner-state.ts'
import type { Root } from '../format/root.ts'
import { type Applied, applyPolicy } from '../policy/apply.ts'
import { commitPolicy } from '../policy/change.ts'
import { advancePin, type Copy, type Snapshot } from '../read/copy.ts'
import { rankRoots } from '../read/lineage.ts'
import { isKnownNewest, noticesOf } from '../read/notices.ts'
import { ownerOf, requireWritable } from '../read/owner-guard.ts'
import { rememberPlace } from '../read/place.ts'
import type { Work } from '../work/work.ts'
import { draftFrom, withWriteLock } from '../write/begin.ts'
import { compact } from '../write/compact.ts'
import { type Draft, HISTORY, type Holder } from '../write/draft.ts'
import { forgetCopy } from '../write/known-copies.ts'
import { findLost, holdingsIn, returnLost } from '../write/lost.ts'
import { Fork } from './join/branch.ts'
import { join, type Joined, sortByPacks } from './join/join.ts'
import { leaveFaultyObjects } from './repair.ts'
import { examine } from './verify.ts'

export function summaryOf(copy: Copy, snapshot: Snapshot): CopySummary {
  const { name, changedAt, users } = ownerOf(copy, snapshot).state
  const { vaultId, generation } = snapshot.root
  const { older, forked, overtaken, mark, unconfirmed } = snapshot
  const needsRestore = older || forked || overtaken || (mark !== undefined && !isKnownNewest(snapshot))
  const isInDoubt =
    unconfirmed || noticesOf(copy, snapshot).some(({ kind }) => kind === 'unsure' || kind === 'set-aside')
  return {
    vaultId,
    name,
    generation,
    changedAt,
    users: users.map((user) => user.name),
    canRestore: needsRestore || isInDoubt,
    needsRestore,
  }
}

/** From now on this folder is the vault itself, and no backup. */
async function putIntoUse(copy: Copy, work: Work, { mark, owner }: Snapshot, unsure: boolean): Promise<void> {
  const {
    home: { keyring },
    vaultId,
    path,
  } = copy
  keyring.atomically(() => {
    const { unsure: _was, ...record } = keyring.get('owner', vaultId)!
    keyring.put('owner', vaultId, { ...record, confirmed: true, ...(unsure && { unsure }) })
    rememberPlace(copy, owner!.state.name, true)
    if (mark) forgetCopy(copy, mark)
  })
  if (mark) await work.run('prepareVault', { vault: path, marker: { vaultId, partial: false } })
  // An interrupted run may have taken the mark off without syncing the folder.
  else await work.run('syncObjects', { vault: path })
}

/**
 * The owner's word does not outweigh the keyring's knowledge of a newer copy. A copy that lacks objects
 * may be confirmed, so that it can be repaired; it is pinned all the same, or older ones would be writable.
 */
export async function confirmNewest(copy: Copy, work: Work): Promise<void> {
  const snapshot = await copy.reload(work)
  const isDoubtful = snapshot.mark !== undefined && !isKnownNewest(snapshot)
  requireWritable(copy, snapshot, [
    'unconfirmed',
    'elsewhere',
    ...(isDoubtful ? [] : (['backup'] as const)),
    ...(snapshot.overtaken ? [] : (['incomplete'] as const)),
  ])
  advancePin(copy.home, snapshot.root, false)
  await putIntoUse(
    copy,
    work,
    snapshot,
    isDoubtful || copy.home.keyring.get('owner', copy.vaultId)!.unsure === true,
  )
}

/** Gives the draft the joined policy under new keys and passphrases, and the files that can stay in their packs. */
function applyJoined(draft: Draft, joined: Joined, without: readonly string[]): Applied {
  const { order, state } = joined
  const leaving = new Set(without.map((name) => order.findUser(name).id))
  const { labels, users } = order.policy()
  const policy = { labels, users: users.filter(({ id }) => !leaving.has(id!)) }
  const applied = applyPolicy(draft, {
    policy,
    strategy: draft.state.strategy,
    forest: 'best',
    rotate: draft.labelIds,
    reset: users.map(({ id }) => id!),
  })
  const records = new Map<string, LabelRecord | UserRecord>(
    [...state.labels, ...state.users].map((record) => [`${'reads' in record} ${record.id}`, record]),
  )
  const stamped = <T extends LabelRecord | UserRecord>(record: T): T => {
    const { added, changed } = records.get(`${'reads' in record} ${record.id}`)!
    return { ...record, added, changed }
  }
  draft.state = {
    ...draft.state,
    log: state.log,
    overrides: state.overrides,
    keepDays: state.keepDays,
    lost: state.lost,
    labels: draft.state.labels.map(stamped),
    users: draft.state.users.map(stamped),
    keyGeneration: draft.generation,
    unsure: false,
  }
  return applied
}

/** A restore of format 1 kept no record of what it dropped, so any file of an earlier root may be such. */
function lossesSince({ state, labelIds }: Draft, { generation }: Root): Loss[] {
  const mayHaveDropped = state.log.some(
    (entry) => !entry.id && entry.action === 'restore' && entry.generation > generation,
  )
  return mayHaveDropped ? labelIds.map((label) => ({ label, from: '' })) : state.lost
}

/** Brings back what earlier roots in the folder have of the files that were dropped. */
async function lostFilesIn(draft: Draft, earlier: Root[], dryRun = false): Promise<Holder[]> {
  const all = []
  for (const past of earlier.filter((each) => lossesSince(draft, each).length > 0)) {
    for (const held of await holdingsIn(draft, draft.copy, [past])) {
      const found = await findLost(draft, held, lossesSince(draft, past))
      all.push(dryRun ? found : await returnLost(draft, draft.copy.path, found))
    }
  }
  return all.flat()
}

/** Nobody knows what was handed out since this copy was current, so every key and passphrase is replaced. */
async function restoreCopy(copy: Copy, work: Work, options: RestoreOptions): Promise<RestoreResult> {
  const { snapshot, root, scan, faults, isPast } = await examine(copy, work)
  const draft = await draftFrom(copy, work, snapshot)
  const roots = rankRoots(scan.roots, copy.vaultId)
  const others = roots.filter((other) => !isPast(other))
  const { pin } = snapshot
  const unpinned = pin && !isPast(pin) && others.every(({ hash }) => hash !== pin.hash) ? [pin] : []
  draft.generation = Math.max(
    Math.floor(Date.now() / 1000),
    ...[root, ...others, ...unpinned].map((ref) => ref.generation + 1),
  )
  draft.state.exported = true

  const fork = await Fork.of(copy, work, snapshot, faults, others)
  const joined = join(draft, fork)
  const skipped = [...new Map([...fork.unread.values()].flat().map((item) => [item.path, item])).values()]
  if (skipped.length > 0 && !options.dropLost && !options.dryRun) {
    throw new KeygroveError(
      'incomplete',
      `Restoring would lose ${counted(skipped.length, 'item')}, such as ${skipped[0]!.path}; wait for syncing to finish, or choose to drop what is lost.`,
    )
  }
  const { staying, arriving } = sortByPacks(draft, joined)
  const [kept, brought] = [staying, arriving].map((list) => groupBy(list, ({ labelId }) => labelId))
  const entriesIn = (groups: typeof kept, shelf: string): Version[] =>
    (groups!.get(shelf) ?? []).map(({ entry }) => entry as Version)
  for (const shelf of draft.shelves) draft.setEntries(shelf, entriesIn(kept, shelf))
  const applied = applyJoined(draft, joined, options.without ?? [])
  const { changes, conflicts } = joined
  const salvaged = changes
    .filter(({ action }) => action === 'added' || action === 'kept-both')
    .map(({ path, from }) => ({ from: from ?? path, to: path }))
  draft.rules.replaceAll(joined.rules)
  for (const shelf of draft.shelves)
    draft.setEntries(shelf, draft.entriesOf(shelf).concat(entriesIn(brought, shelf)))
  draft.setEntries(
    HISTORY,
    draft.versions.toSorted((a, b) => a.endedAtMs - b.endedAtMs),
  )
  for (const { entry, labelId } of others.length > 0
    ? draft.holders(({ changed }) => changed === draft.id)
    : [])
    draft.rules.protect(draft.hierarchy, entry.path, labelId)
  if (!options.dryRun) {
    await compact(draft, { arriving: new Set(arriving.map(({ entry }) => entry)), all: skipped.length > 0 })
    await leaveFaultyObjects(draft, faults)
  }
  const earlier = roots.filter((each) => each.hash !== root.hash && isPast(each))
  for (const {
    entry: { path },
    labelId,
  } of await lostFilesIn(draft, earlier, options.dryRun)) {
    salvaged.push({ from: path, to: path })
    changes.push({ path, action: 'restored', label: draft.hierarchy.nameOf(labelId) })
  }
  const outcome = {
    salvaged,
    skipped,
    changes,
    conflicts,
    staying: draft.state.users.map(({ name }) => name),
  }
  if (options.dryRun) return { ...applied.impact, ...outcome }
  if (others.length + skipped.length + changes.length > 0) draft.state.undoable = []

  const isUnread = ({ hash }: Root): boolean => others.length > 0 && fork.unread.has(hash)
  // The roots on the way to a branch's last are merged with that one, or not at all.
  const [waiting, whole] = [
    [root, ...others].filter(isUnread),
    fork.branches.slice(1).filter(({ roots: [tip] }) => !isUnread(tip!)),
  ]
  const mergedHashes = new Set(
    whole.flatMap(({ roots: [tip], state }) =>
      [tip!, ...state.log.flatMap(({ parents }) => parents)].map(({ hash }) => hash),
    ),
  )
  const aside = others.filter(({ hash }) => !mergedHashes.has(hash))
  draft.state.setAside = [...new Set([...waiting, ...aside].map(({ hash }) => hash))]
  const occasion = {
    action: 'restore',
    summary: `Restored from the copy of ${snapshot.owner!.state.changedAt.slice(0, 10)}, with new keys and seven new words for everyone${others.length > 0 ? `, and joined with another copy: ${counted(changes.length, 'change')} to files` : ''}`,
    merged: whole.map(({ roots: [tip] }) => tip!),
    abandoned: [...unpinned, ...aside],
    isStamped: true,
    onStored: () => putIntoUse(copy, work, snapshot, false),
  }
  return {
    ...(await commitPolicy(draft, applied, occasion, options.defer)),
    ...outcome,
  }
}

export function restore(copy: Copy, work: Work, options: RestoreOptions): Promise<RestoreResult> {
  const run = (): Promise<RestoreResult> => restoreCopy(copy, work, options)
  return options.dryRun ? run() : withWriteLock(copy, work, run)
}
