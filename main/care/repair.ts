/** Repair: rewrites what can be rebuilt, and drops or deletes only what it is told to. */
import { resolve } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import type { RepairOptions, RepairResult } from '../../shared/vault.ts'
import { counted, listed } from '../../shared/wording.ts'
import type { Entry } from '../format/entry.ts'
import { objectFile, README, rootFiles } from '../format/layout.ts'
import type { Loss } from '../format/owner-state.ts'
import { Copy } from '../read/copy.ts'
import { gapsOf } from '../read/holdings.ts'
import { obstacles } from '../read/notices.ts'
import { refusal, requireWritable } from '../read/owner-guard.ts'
import { placeElsewhere } from '../read/place.ts'
import type { Work } from '../work/work.ts'
import { draftFrom, finishLastWrite, secureRoot, withWriteLock } from '../write/begin.ts'
import { commit } from '../write/commit.ts'
import { compact } from '../write/compact.ts'
import { type Draft, HISTORY } from '../write/draft.ts'
import { knownCopies } from '../write/known-copies.ts'
import { holdingsIn, lossOf, returnLostFrom } from '../write/lost.ts'
import { repack, unmovedError } from '../write/repack.ts'
import { type Faults, lostIn, nameInReport, twinsOf } from './faults.ts'
import { rootFindings, strayFindings, unfinishedFindings } from './findings.ts'
import { mendFrom } from './mend.ts'
import { type Examination, examine, reportOn } from './verify.ts'

/** Takes the files with lost bytes out of the draft, which remembers them, and returns their paths. */
function dropLostFiles(draft: Draft, faults: Faults): string[] {
  const losses: Loss[] = gapsOf(draft.base!).map(({ object: _, ...gap }) => gap)
  const paths = draft.shelves.flatMap((shelf) => {
    const entries = draft.entriesOf(shelf)
    const lost = new Set(entries.filter((entry) => lostIn(entry, faults).length > 0))
    if (lost.size > 0)
      draft.setEntries(
        shelf,
        entries.filter((entry) => !lost.has(entry)),
      )
    for (const entry of shelf === HISTORY ? [] : lost) losses.push(lossOf({ entry, labelId: shelf }))
    return [...lost].map(nameInReport)
  })
  draft.state.lost = [...draft.state.lost, ...losses]
  return paths
}

/** Contents that were encrypted anew since the other copy was made are found there by their id. Returns how many. */
async function takeContents(draft: Draft, source: Copy, faults: Faults): Promise<number> {
  const isLost = (entry: Entry): boolean => lostIn(entry, faults).length > 0
  if (!draft.shelves.some((shelf) => draft.entriesOf(shelf).some(isLost))) return 0
  const { roots } = await draft.work.run('scanRoots', { vault: source.path })
  const held = (await holdingsIn(draft, source, roots)).flatMap(({ entries, versions }) => [
    ...entries.map(({ entry }) => entry),
    ...versions,
  ])
  const twins = new Map(held.filter((twin) => !isLost(twin)).map((twin) => [twin.contentId, twin]))
  const originals = new Map<Entry, Entry>()
  for (const shelf of draft.shelves) {
    const mended = draft.entriesOf(shelf).map((entry) => {
      const twin = isLost(entry) ? twins.get(entry.contentId) : undefined
      const taken = twin && { ...entry, packs: twin.packs, offset: twin.offset }
      if (taken) originals.set(taken, entry)
      return taken ?? entry
    })
    draft.setEntries(shelf, mended)
  }
  draft.readFrom(source.path, originals.keys())
  const unread = await repack(draft, (entry) => originals.has(entry))
  const old = new Map([...originals.values()].map((entry) => [entry.contentId, entry]))
  for (const { shelf, entry } of unread)
    draft.setEntries(
      shelf,
      draft.entriesOf(shelf).map((each) => (each === entry ? old.get(entry.contentId)! : each)),
    )
  draft.foreignPacks.clear()
  return originals.size - new Set(unread.map(({ entry }) => entry)).size
}

/** Moves what can be read out of faulty packs, except those in `spared`, and has faulty records written anew. */
export async function leaveFaultyObjects(
  draft: Draft,
  faults: Faults,
  spared = new Set<string>(),
): Promise<void> {
  for (const id of faults.keys()) draft.faulty.add(id)
  const [unmoved] = await repack(draft, (_, { id }) => faults.has(id) && !spared.has(id))
  if (unmoved) throw unmovedError(unmoved)
}

/** The mending that needs no commit. */
async function mendInPlace(copy: Copy, work: Work, found: Examination, repaired: string[]): Promise<void> {
  const vault = copy.path
  const own = new Set(rootFiles(found.root))
  const badRoots = rootFindings(found).filter(({ object }) => own.has(object!))
  await secureRoot(copy, work, found.snapshot)
  for (const { object } of badRoots) repaired.push(`Rewrote the root ${object}.`)
  if (found.scan.claimedId !== copy.vaultId) {
    await work.run('prepareVault', {
      vault,
      marker: {
        vaultId: copy.vaultId,
        partial: false,
        copyId: knownCopies(copy).find(({ path }) => path === vault)?.id,
      },
    })
    repaired.push(`Rewrote ${README}.`)
  }
  for (const { id, lost } of found.faults.values()) {
    if (lost.length > 0) continue
    await work.run('mendObject', { vault, id })
    found.faults.delete(id)
    repaired.push(`Rewrote the part ${objectFile(id)}.`)
  }
}

/** Returns the paths that it dropped. */
async function rebuild(
  copy: Copy,
  work: Work,
  found: Examination,
  { dropLost, source }: { dropLost?: boolean; source?: Copy },
  repaired: string[],
): Promise<string[]> {
  const { snapshot, faults } = found
  const lostLists = snapshot.catalogs.lost.size
  // A commit now would forget the files of the lost pages.
  if (lostLists > 0 && !dropLost) return []
  const draft = await draftFrom(copy, work, snapshot)
  const taken = source ? await takeContents(draft, source, faults) : 0
  if (taken > 0) repaired.push(`Took the contents of ${counted(taken, 'file')} from ${source!.path}.`)
  const dropped = dropLost ? dropLostFiles(draft, faults) : []
  const spared = new Set(
    draft.shelves.flatMap((shelf) => draft.entriesOf(shelf).flatMap((entry) => lostIn(entry, faults))),
  )
  const rebuilt = [...faults.keys()].filter((id) => !spared.has(id))
  if (rebuilt.length + lostLists + taken === 0) return []
  await leaveFaultyObjects(draft, faults, spared)
  if (dropLost) await compact(draft, { all: true })
  const summary = `${counted(rebuilt.length, 'faulty part')} replaced, ${counted(dropped.length, 'file')} dropped`
  await commit(draft, { action: 'repair', summary, keepEarlier: spared.size > 0 })

  const twins = twinsOf(snapshot)
  for (const id of rebuilt) {
    const fromTwin = twins.has(id) && !faults.has(twins.get(id)!)
    repaired.push(
      fromTwin ? `Rebuilt ${objectFile(id)} from its twin.` : `Took ${objectFile(id)} out of the vault.`,
    )
  }
  if (lostLists > 0)
    repaired.push(
      `Dropped the files of ${counted(lostLists, 'lost part')} of the list; their names are not known.`,
    )
  return dropped
}

/** Objects come before the roots that name them, so that an interrupted removal can be finished. */
function setAsideFiles({ root, scan, snapshot }: Examination): string[] {
  const aside = scan.roots.filter(({ hash }) => snapshot.owner!.state.setAside.includes(hash))
  const objects = aside.flatMap((each) => [...each.objects.keys()]).filter((id) => !root.objects.has(id))
  return [...objects.map(objectFile), ...aside.flatMap(rootFiles)]
}

/** A commit would make this copy the newest, and the vault itself an older one. */
async function mendOtherCopy(
  copy: Copy,
  work: Work,
  options: RepairOptions,
  repaired: string[],
): Promise<RepairResult> {
  const place = await placeElsewhere(copy, work)
  if (place && !options.from) repaired.push(...(await mendFrom(work, copy.path, place)))
  const found = await examine(copy, work)
  await mendInPlace(copy, work, found, repaired)
  await work.run('syncObjects', { vault: copy.path })
  const report = reportOn(copy, await examine(copy, work))
  if (options.dropLost && !report.ok) {
    throw new KeygroveError(
      'read-only-copy',
      'This copy is not the vault itself, so no file is dropped from it; mend it from another copy, back up to it again, or restore it.',
    )
  }
  return { ...report, repaired, dropped: [] }
}

export function repair(copy: Copy, work: Work, options: RepairOptions): Promise<RepairResult> {
  return withWriteLock(copy, work, async () => {
    const source =
      options.from === undefined ? undefined : new Copy(copy.home, resolve(options.from), copy.vaultId)
    const repaired = source ? await mendFrom(work, copy.path, source.path) : []
    const now = await copy.reload(work)
    if (source && !now.owner) return { ...reportOn(copy, await examine(copy, work)), repaired, dropped: [] }
    const isOther =
      now.mark !== undefined ||
      (now.older && !now.overtaken) ||
      (await placeElsewhere(copy, work)) !== undefined
    if (now.owner && isOther) return mendOtherCopy(copy, work, options, repaired)
    let found = await examine(copy, work)
    if (source && obstacles(copy, found.snapshot).some(({ kind }) => kind !== 'incomplete'))
      return { ...reportOn(copy, found), repaired, dropped: [] }
    requireWritable(copy, found.snapshot, ['incomplete'])
    if (found.snapshot.overtaken) throw refusal(obstacles(copy, found.snapshot)[0]!)
    await mendInPlace(copy, work, found, repaired)
    const findsIn = async (other: Copy): Promise<string[]> => {
      const snapshot = await copy.reload(work)
      const isWhole = snapshot.missing.length === 0 && snapshot.owner!.state.lost.length > 0
      const draft = isWhole ? await draftFrom(copy, work, snapshot) : undefined
      const paths = draft && snapshot.catalogs.lost.size === 0 ? await returnLostFrom(draft, other) : []
      if (paths.length > 0)
        repaired.push(`Brought back ${counted(paths.length, 'lost file')}: ${listed(paths)}.`)
      return paths
    }
    if (found.faults.size === 0 && (await findsIn(copy)).length > 0) found = await examine(copy, work)
    if (found.faults.size === 0 && unfinishedFindings(found).length > 0) {
      await finishLastWrite(copy, work, found.snapshot)
      repaired.push('Cleared up after an interrupted write.')
    }
    const gone = await rebuild(copy, work, found, { dropLost: options.dropLost, source }, repaired)
    const back = new Set(source ? await findsIn(source) : [])
    const dropped = gone.filter((path) => !back.has(path))
    if (repaired.length > 0) found = await examine(copy, work)

    // While something is lost, a conflicted copy may be the last that is left of it.
    const strays = options.removeStrays ? [...strayFindings(found), ...rootFindings(found)] : []
    const files = [
      ...strays.map(({ object }) => object!),
      ...(options.removeStrays ? setAsideFiles(found) : []),
    ].filter((file) => ![...found.faults.keys()].some((id) => file.includes(id)))
    if (files.length > 0) {
      await work.run('deleteFromVaultFolder', { vault: copy.path, files })
      repaired.push(`Removed ${counted(files.length, 'file')} that the vault does not use.`)
      const { scan, inventory } = await copy.reload(work)
      found = { ...found, scan, inventory }
    }
    // An interrupted repair may have left a mended or deleted file unsynced.
    await work.run('syncObjects', { vault: copy.path })
    return { ...reportOn(copy, found), repaired, dropped }
  })
}
