/** Extracting files into a folder. */
import { resolve, sep } from 'node:path'
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import type { ExtractResult } from '../../shared/files.ts'
import { sum } from '../../shared/lists.ts'
import { byPath, cleanPath, isAtOrBelow } from '../../shared/paths.ts'
import { asReason } from '../../shared/wording.ts'
import { extentsOf } from '../format/entry.ts'
import { liesIn, ownFolders, realPath, refuseInsideVault } from '../io/places.ts'
import type { TargetFile, UnpackItem, Unwritten } from '../plaintext/unpack.ts'
import type { Copy, Snapshot } from '../read/copy.ts'
import { lostNames, planExtraction } from '../read/extract-plan.ts'
import { inPackOrder, partMaker } from '../read/parts.ts'
import { type Item, select, selectFile } from '../read/select.ts'
import type { Work } from '../work/work.ts'

interface Placed extends Item {
  file: TargetFile
}

/** Returns the files that were not written. A file in several packs is written by several jobs at once. */
async function writeFiles(copy: Copy, work: Work, placed: Placed[]): Promise<Map<Placed, Unwritten>> {
  const vault = copy.path
  const makePart = partMaker(copy.vaultId)
  const unwritten = new Map<Placed, Unwritten>()
  const count = work.phase(
    'extract',
    'bytes',
    sum(placed, ({ entry }) => entry.size),
  )
  async function unpack(jobs: (UnpackItem & { owner: Placed })[]): Promise<void> {
    const items = jobs.map((job): UnpackItem =>
      'file' in job
        ? { file: job.file, part: job.part }
        : { temporary: job.temporary, position: job.position, part: job.part },
    )
    const outcomes = await work.run('unpackParts', { vault, items })
    outcomes.forEach((outcome, at) => outcome && unwritten.set(jobs[at]!.owner, outcome))
    count(sum(jobs, ({ part }) => part?.length ?? 0))
  }

  const small: (UnpackItem & { owner: Placed })[] = []
  const large: Placed[] = []
  await work.loop(placed, (owner) => {
    if (owner.entry.packs.length > 1) return void large.push(owner)
    const [extent] = extentsOf(owner.entry)
    small.push({ owner, file: owner.file, part: extent && makePart(extent, owner.catalog.key) })
  })
  await work.each(inPackOrder(small), unpack)

  for (const owner of large) {
    const { entry, catalog, file } = owner
    const begun = await work.run('beginFile', file)
    if (typeof begun === 'string') {
      unwritten.set(owner, begun)
      count(entry.size)
      continue
    }
    const { temporary } = begun
    let keep = false
    try {
      await work.each(extentsOf(entry), async (extent) => {
        if (unwritten.has(owner)) return count(extent.length)
        await unpack([{ owner, temporary, position: extent.position, part: makePart(extent, catalog.key) }])
      })
      keep = !unwritten.has(owner)
    } finally {
      const outcome = await work.run('finishFile', { temporary, file, keep })
      const cause = unwritten.get(owner)
      if (typeof cause === 'object' && typeof outcome === 'string') cause.message += ` Also, ${outcome}.`
      else if (outcome) unwritten.set(owner, outcome)
    }
  }
  return unwritten
}

/** Writes the files, and follows those whose packs a commit replaces meanwhile. */
async function writeAll(copy: Copy, work: Work, snapshot: Snapshot, placed: Placed[], result: ExtractResult) {
  while (placed.length > 0) {
    const unwritten = await writeFiles(copy, work, placed)
    const written = placed.filter((item) => !unwritten.has(item))
    result.extracted += written.length
    result.bytes += sum(written, ({ entry }) => entry.size)
    const movedOn = unwritten.size > 0 && (await copy.hasMovedOn(work, snapshot))
    if (movedOn) snapshot = await copy.current(work)
    placed = []
    for (const [{ entry, file }, why] of unwritten) {
      const skip = (reason: string): unknown => result.skipped.push({ path: entry.path, reason })
      if (typeof why === 'string') {
        skip(why)
      } else if (movedOn && why.code === 'incomplete') {
        try {
          const now = await selectFile(copy, work, entry.path)
          placed.push({ ...now, file: { ...file, mode: now.entry.mode, mtimeMs: now.entry.mtimeMs } })
        } catch (error) {
          if (!hasCode(error, 'not-found', 'no-access', 'bad-input')) throw error
          skip('the owner removed it during the extraction')
        }
      } else {
        skip(asReason(why.message))
        result.damaged++
      }
    }
  }
}

export async function extractFiles(
  copy: Copy,
  work: Work,
  paths: string[],
  options: { out: string; overwrite?: boolean; base?: string },
): Promise<ExtractResult> {
  const out = resolve(options.out)
  const base = cleanPath(options.base ?? '')
  refuseInsideVault(out, copy.path)
  if (liesIn(realPath(out), [realPath(copy.home.settings.profile)])) {
    throw new KeygroveError(
      'bad-input',
      `${out} is inside the keyring's own folder; choose a place outside it.`,
    )
  }
  const { snapshot, items } = await select(copy, work, paths.length > 0 ? paths : [base])
  if (items.some(({ entry }) => !isAtOrBelow(entry.path, base) || (entry.path === base && !entry.folder))) {
    throw new KeygroveError('bad-input', `Some of the files are not inside the folder "${base}".`)
  }
  const { folders, renamed } = await planExtraction(work, items, base, await work.run('openTarget', { out }))
  const targets = await work.run('prepareFolders', {
    out,
    folders: folders.slice(1).map(({ parent, name, own }) => ({ parent, name, mode: own?.entry.mode })),
    ownFolders: ownFolders(copy.path, copy.home.settings.profile),
  })

  const result: ExtractResult = { extracted: 0, bytes: 0, skipped: [], renamed, damaged: 0 }
  const dated: { disk: string; mtimeMs: number }[] = []
  try {
    const placed: Placed[] = []
    await work.loop(folders.entries(), ([at, { own, files, fileNames }]) => {
      const { disk, hidden, refusal } = targets[at]!
      if (refusal) {
        for (const { entry } of own && !own.entry.implied ? [own, ...files] : files)
          result.skipped.push({ path: entry.path, reason: refusal })
        return
      }
      if (own && hidden) dated.push({ disk, mtimeMs: own.entry.mtimeMs })
      files.forEach(({ entry, catalog }, index) => {
        const { mode, mtimeMs } = entry
        const file = {
          disk: disk + sep + fileNames[index]!,
          hidden,
          overwrite: !!options.overwrite,
          mode,
          mtimeMs,
        }
        placed.push({ entry, catalog, file })
      })
    })
    await writeAll(copy, work, snapshot, placed, result)
  } finally {
    // After a failure too: the files that a folder holds by then are whole.
    const hidden = targets.flatMap(({ disk, final }) => (final ? [{ disk, final }] : []))
    await work.run('finishFolders', { dated, hidden })
  }
  result.skipped.sort(byPath)
  result.damaged += snapshot.catalogs.lost.size
  result.skipped = result.skipped.concat(lostNames(snapshot))
  return result
}
