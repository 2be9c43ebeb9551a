/** Repair: rewrites what can be rebuilt, and drops or deletes only what it is told to. */
import type { RepairOptions, RepairResult } from '../../shared/vault.ts'
import { counted } from '../../shared/wording.ts'
import type { Copy } from '../read/copy.ts'
import { obstacles } from '../read/notices.ts'
import { refusal, requireWritable } from '../read/owner-guard.ts'
import { objectFile, README, rootFiles } from '../store/layout.ts'
import type { Work } from '../work/work.ts'
import { draftFrom, finishLastWrite, secureRoot, withWriteLock } from '../write/begin.ts'
import { commit } from '../write/commit.ts'
import { compact } from '../write/compact.ts'
import type { Draft } from '../write/draft.ts'
import { repack, unmovedError } from '../write/repack.ts'
import { type Faults, lostIn, nameInReport, twinsOf } from './faults.ts'
import { rootFindings, strayFindings, unfinishedFindings } from './findings.ts'
import { type Examination, examine, reportOn } from './verify.ts'

/** Takes the files with lost bytes out of the draft, and returns their paths. */
export function dropLostFiles(draft: Draft, faults: Faults): string[] {
  return draft.shelves.flatMap((shelf) => {
    const entries = draft.entriesOf(shelf)
    const lost = new Set(entries.filter((entry) => lostIn(entry, faults).length > 0))
    if (lost.size > 0)
      draft.setEntries(
        shelf,
        entries.filter((entry) => !lost.has(entry)),
      )
    return [...lost].map(nameInReport)
  })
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
    await work.run('prepareVault', { vault, marker: { vaultId: copy.vaultId, partial: false } })
    repaired.push(`Rewrote ${README}.`)
  }
  for (const { id, lost } of found.faults.values()) {
    if (lost.length > 0) continue
    await work.run('mendObject', { vault, id })
    found.faults.delete(id)
    repaired.push(`Rewrote the object ${objectFile(id)}.`)
  }
}

/** Returns the paths that it dropped. */
async function rebuild(
  copy: Copy,
  work: Work,
  found: Examination,
  dropLost: boolean,
  repaired: string[],
): Promise<string[]> {
  const { snapshot, faults, entries } = found
  const lostLists = snapshot.catalogs.lost.size
  // A commit now would forget the files of the lost pages.
  if (lostLists > 0 && !dropLost) return []
  const draft = await draftFrom(copy, work, snapshot)
  const dropped = dropLost ? dropLostFiles(draft, faults) : []
  const spared = new Set(dropLost ? [] : entries.flatMap((entry) => lostIn(entry, faults)))
  const rebuilt = [...faults.keys()].filter((id) => !spared.has(id))
  if (rebuilt.length + lostLists === 0) return []
  await leaveFaultyObjects(draft, faults, spared)
  if (dropLost) await compact(draft, { all: true })
  const summary = `${counted(rebuilt.length, 'faulty object')} replaced, ${counted(dropped.length, 'file')} dropped`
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

export function repair(copy: Copy, work: Work, options: RepairOptions): Promise<RepairResult> {
  return withWriteLock(copy, work, async () => {
    const repaired: string[] = []
    let found = await examine(copy, work)
    requireWritable(copy, found.snapshot, ['incomplete'])
    if (found.snapshot.overtaken) throw refusal(obstacles(copy, found.snapshot)[0]!)
    await mendInPlace(copy, work, found, repaired)
    if (found.faults.size === 0 && unfinishedFindings(found).length > 0) {
      await finishLastWrite(copy, work, found.snapshot)
      repaired.push('Cleared up after an interrupted write.')
    }
    const dropped = await rebuild(copy, work, found, options.dropLost ?? false, repaired)
    if (repaired.length > 0) found = await examine(copy, work)

    // While something is lost, a conflicted copy may be the last that is left of it.
    const strays = options.removeStrays ? [...strayFindings(found), ...rootFindings(found)] : []
    const files = strays
      .map(({ object }) => object!)
      .filter((file) => ![...found.faults.keys()].some((id) => file.includes(id)))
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
