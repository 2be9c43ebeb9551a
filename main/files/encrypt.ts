/** Encrypting source files into a draft's packs, and comparing them with what is stored. */
import { randomFillSync } from 'node:crypto'
import { setTimeout } from 'node:timers/promises'
import { batches, sum } from '../../shared/lists.ts'
import type { Skipped } from '../../shared/vault.ts'
import { type Entry, extentsOf, NO_PACKS, type Pack } from '../format/catalog.ts'
import { MAX_PLAINTEXT } from '../format/object.ts'
import type { Unread } from '../plaintext/pack.ts'
import { msUntilSettled } from '../plaintext/stamp.ts'
import { type Found, toTable } from '../plaintext/table.ts'
import { inPackOrder, LARGE_FILE, partMaker, SHARED_PACK_BYTES, SHARED_PACK_FILES } from '../read/parts.ts'
import type { Draft } from '../write/draft.ts'

const TRIES = 4

/** An edit in the same clock tick as the last one would not show in the stamp, so that tick is waited out. */
export async function settle(files: readonly Found[]): Promise<void> {
  const now = Date.now()
  const wait = files.reduce((longest, file) => Math.max(longest, msUntilSettled(file, now)), 0)
  if (wait > 0) await setTimeout(wait)
}

/** The pairs whose file holds exactly the entry's stored bytes. Their sizes are equal. */
export async function sameContents<P extends { file: Found; entry: Entry }>(
  draft: Draft,
  labelId: string,
  pairs: P[],
): Promise<Set<P>> {
  const same = new Set(pairs)
  const { work, copy } = draft
  const makePart = partMaker(copy.vaultId)
  const key = draft.hierarchy.keyOf(labelId)
  const pieces = pairs.flatMap((pair) =>
    extentsOf(pair.entry).map((extent) => ({ pair, position: extent.position, part: makePart(extent, key) })),
  )
  if (pieces.length === 0) return same
  const count = work.phase(
    'compare',
    'bytes',
    sum(pairs, (pair) => pair.entry.size),
  )
  await work.each(inPackOrder(pieces), async (batch) => {
    const open = batch.filter(({ pair }) => same.has(pair))
    const items = open.map(({ pair, position, part }) => ({ file: pair.file, position, part }))
    const results = await work.run('compareFiles', { vault: copy.path, items })
    results.forEach((isSame, at) => isSame || same.delete(open[at]!.pair))
    count(sum(batch, ({ part }) => part.length))
  })
  return same
}

const randomWords = new Uint32Array(2048)
let wordsLeft = 0

/** 48 random bits, drawn in bulk. */
function newContentId(): number {
  if (wordsLeft === 0) wordsLeft = randomFillSync(randomWords).length
  return (randomWords[--wordsLeft]! >>> 16) * 2 ** 32 + randomWords[--wordsLeft]!
}

function newEntry(file: Found, packs: readonly Pack[], offset: number): Entry {
  const { path, size, mtimeMs, mode, ctimeMs, inode } = file
  return {
    path,
    folder: false,
    size,
    mtimeMs,
    mode,
    contentId: newContentId(),
    ctimeMs,
    inode,
    packs,
    offset,
  }
}

/** One try at each file. Returns those that could not be read whole. */
async function encryptOnce(
  draft: Draft,
  labelId: string,
  files: Found[],
  into: Entry[],
): Promise<Map<Found, Unread>> {
  const { work } = draft
  const vault = draft.copy.path
  const unread = new Map<Found, Unread>()
  const count = work.phase(
    'encrypt',
    'bytes',
    sum(files, (file) => file.size),
  )

  async function encryptSmall(batch: Found[]): Promise<void> {
    const sealing = draft.newSealing(labelId)
    const { staged, length, places } = await work.run('packFiles', { vault, sealing, files: toTable(batch) })
    const packs = staged ? [draft.addPack(staged, sealing, length)] : NO_PACKS
    batch.forEach((file, at) => {
      const place = places[at]!
      if (typeof place !== 'number') unread.set(file, place)
      else into.push(file.size === 0 ? newEntry(file, NO_PACKS, 0) : newEntry(file, packs, place))
    })
    count(sum(batch, (file) => file.size))
  }

  async function encryptSegment(file: Found, packs: Pack[], position: number): Promise<void> {
    const length = Math.min(MAX_PLAINTEXT, file.size - position)
    if (!unread.has(file)) {
      const sealing = draft.newSealing(labelId)
      const outcome = await work.run('packSegment', { vault, sealing, file, position, length })
      if ('reason' in outcome) unread.set(file, outcome)
      else packs[position / MAX_PLAINTEXT] = draft.addPack(outcome, sealing, length)
    }
    count(length)
  }

  const large = files.filter((file) => file.size >= LARGE_FILE).map((file) => ({ file, packs: [] as Pack[] }))
  function* jobs(): Generator<() => Promise<void>> {
    for (const { file, packs } of large) {
      for (let at = 0; at < file.size; at += MAX_PLAINTEXT) yield () => encryptSegment(file, packs, at)
    }
    const small = files.filter((file) => file.size < LARGE_FILE)
    for (const batch of batches(small, SHARED_PACK_FILES, SHARED_PACK_BYTES, (file) => file.size)) {
      yield () => encryptSmall(batch)
    }
  }
  await work.each(jobs(), (job) => job())
  for (const { file, packs } of large) if (!unread.has(file)) into.push(newEntry(file, packs, 0))
  return unread
}

/** A file that changes while it is read is read again, and in the end skipped. Its packs are never committed. */
export async function encryptFiles(
  draft: Draft,
  labelId: string,
  files: Found[],
): Promise<{ entries: Entry[]; skipped: Skipped[] }> {
  const entries: Entry[] = []
  const skipped: Skipped[] = []
  for (let tries = 1; files.length > 0; tries++) {
    const unread = await encryptOnce(draft, labelId, files, entries)
    files = []
    for (const [file, { reason, now }] of unread) {
      if (now && tries < TRIES) files.push({ ...file, ...now })
      else skipped.push({ path: file.path, reason })
    }
    await settle(files)
  }
  return { entries, skipped }
}
