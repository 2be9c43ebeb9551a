/** Comparing source files with stored contents. */
import { setTimeout } from 'node:timers/promises'
import { batches, sum } from '../../shared/lists.ts'
import { type Entry, extentsOf } from '../format/entry.ts'
import { MAX_PLAINTEXT } from '../format/object.ts'
import { msUntilSettled } from '../plaintext/stamp.ts'
import type { Found } from '../plaintext/table.ts'
import { inPackOrder, partMaker, SHARED_PACK_BYTES, SHARED_PACK_FILES } from '../read/parts.ts'
import type { Part } from '../store/packs.ts'
import type { Draft } from '../write/draft.ts'

/** An entry, and the label or the history under whose key its contents are. */
export interface Stored {
  entry: Entry
  shelf: string
}

/** An edit in the same clock tick as the last one would not show in the stamp, so that tick is waited out. */
export async function settle(files: readonly Found[]): Promise<void> {
  const now = Date.now()
  const wait = files.reduce((longest, file) => Math.max(longest, msUntilSettled(file, now)), 0)
  if (wait > 0) await setTimeout(wait)
}

function piecesOf<S extends Stored>(
  draft: Draft,
  items: readonly S[],
): { item: S; position: number; part: Part }[] {
  const makePart = partMaker(draft.copy.vaultId)
  return items.flatMap((item) =>
    extentsOf(item.entry).map((extent) => ({
      item,
      position: extent.position,
      part: makePart(extent, draft.keyOf(item.shelf)),
    })),
  )
}

/** The pairs whose file holds exactly the entry's stored bytes. Their sizes are equal. */
export async function sameContents<P extends Stored & { file: Found }>(
  draft: Draft,
  pairs: P[],
): Promise<Set<P>> {
  const same = new Set(pairs)
  const { work, copy } = draft
  const pieces = piecesOf(draft, pairs)
  if (pieces.length === 0) return same
  const count = work.phase(
    'compare',
    'bytes',
    sum(pairs, (pair) => pair.entry.size),
  )
  await work.each(inPackOrder(pieces), async (batch) => {
    const open = batch.filter(({ item }) => same.has(item))
    const items = open.map(({ item, position, part }) => ({ file: item.file, position, part }))
    const results = await work.run('compareFiles', { vault: copy.path, items })
    results.forEach((isSame, at) => isSame || same.delete(open[at]!.item))
    count(sum(batch, ({ part }) => part.length))
  })
  return same
}

/**
 * Equal contents get equal digests, and what cannot be read gets none. A file is hashed in the stretches
 * in which it would be stored.
 */
export async function digestsOf<F extends { file: Found }, S extends Stored>(
  draft: Draft,
  files: F[],
  stored: S[],
): Promise<Map<F | S, string>> {
  const { work, copy } = draft
  const hashes = new Map<F | S, (string | undefined)[]>([...files, ...stored].map((item) => [item, []]))
  const stretches = files.flatMap((item) =>
    Array.from({ length: Math.ceil(item.file.size / MAX_PLAINTEXT) }, (_, at) => {
      const position = at * MAX_PLAINTEXT
      return { item, position, length: Math.min(MAX_PLAINTEXT, item.file.size - position) }
    }),
  )
  if (stretches.length === 0) return new Map()
  const count = work.phase(
    'compare',
    'bytes',
    sum(files, ({ file }) => file.size) + sum(stored, ({ entry }) => entry.size),
  )
  const note = (batch: { item: F | S; position: number }[], results: (string | undefined)[]): void =>
    batch.forEach(
      ({ item, position }, at) => (hashes.get(item)![Math.floor(position / MAX_PLAINTEXT)] = results[at]),
    )
  await work.each(
    batches(stretches, SHARED_PACK_FILES, SHARED_PACK_BYTES, ({ length }) => length),
    async (batch) => {
      note(
        batch,
        await work.run('digestFiles', {
          items: batch.map(({ item, position, length }) => ({ file: item.file, position, length })),
        }),
      )
      count(sum(batch, ({ length }) => length))
    },
  )
  await work.each(inPackOrder(piecesOf(draft, stored)), async (batch) => {
    note(batch, await work.run('digestParts', { vault: copy.path, parts: batch.map(({ part }) => part) }))
    count(sum(batch, ({ part }) => part.length))
  })
  return new Map(
    [...hashes].filter(([, list]) => !list.includes(undefined)).map(([item, list]) => [item, list.join()]),
  )
}
