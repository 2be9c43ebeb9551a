/** Encrypting source files into a draft's packs. */
import { batches, groupBy, sum } from '../../shared/lists.ts'
import { NO_PACKS, type Pack } from '../format/entry.ts'
import { MAX_PLAINTEXT } from '../format/object.ts'
import type { Unread } from '../plaintext/pack.ts'
import { type Found, toTable } from '../plaintext/table.ts'
import { LARGE_FILE, SHARED_PACK_BYTES, SHARED_PACK_FILES } from '../read/parts.ts'
import type { Draft } from '../write/draft.ts'
import { settle } from './contents.ts'

const TRIES = 4

interface Item {
  file: Found
  labelId: string
}

export interface Listener<T> {
  /** As soon as the whole file is in packs, so that it counts even if the rest is cancelled. */
  onEncrypted(item: T, packs: readonly Pack[], offset: number): void
  onUnread(item: T, reason: string): void
  count(bytes: number): void
}

/** One try at each file. Returns those that could not be read whole. */
async function encryptOnce<T extends Item>(
  draft: Draft,
  items: T[],
  { onEncrypted, count }: Listener<T>,
): Promise<Map<T, Unread>> {
  const { work } = draft
  const vault = draft.copy.path
  const unread = new Map<T, Unread>()

  async function encryptSmall(batch: T[]): Promise<void> {
    const sealing = draft.newSealing(batch[0]!.labelId)
    const files = toTable(batch.map(({ file }) => file))
    const { staged, length, places } = await work.run('packFiles', { vault, sealing, files })
    const packs = staged ? [draft.addPack(staged, sealing, length)] : NO_PACKS
    batch.forEach((item, at) => {
      const place = places[at]!
      if (typeof place !== 'number') unread.set(item, place)
      else if (item.file.size === 0) onEncrypted(item, NO_PACKS, 0)
      else onEncrypted(item, packs, place)
    })
    count(sum(batch, ({ file }) => file.size))
  }

  async function encryptSegment(
    item: T,
    whole: { packs: Pack[]; left: number },
    position: number,
  ): Promise<void> {
    const { file, labelId } = item
    const length = Math.min(MAX_PLAINTEXT, file.size - position)
    if (!unread.has(item)) {
      const sealing = draft.newSealing(labelId)
      const outcome = await work.run('packSegment', { vault, sealing, file, position, length })
      if ('reason' in outcome) unread.set(item, outcome)
      else {
        whole.packs[position / MAX_PLAINTEXT] = draft.addPack(outcome, sealing, length)
        if ((whole.left -= length) === 0) onEncrypted(item, whole.packs, 0)
      }
    }
    count(length)
  }

  function* jobs(): Generator<() => Promise<void>> {
    for (const item of items.filter(({ file }) => file.size >= LARGE_FILE)) {
      const whole = { packs: [], left: item.file.size }
      for (let at = 0; at < item.file.size; at += MAX_PLAINTEXT) yield () => encryptSegment(item, whole, at)
    }
    const small = items.filter(({ file }) => file.size < LARGE_FILE)
    for (const group of groupBy(small, ({ labelId }) => labelId).values()) {
      for (const batch of batches(group, SHARED_PACK_FILES, SHARED_PACK_BYTES, ({ file }) => file.size))
        yield () => encryptSmall(batch)
    }
  }
  await work.each(jobs(), (job) => job())
  return unread
}

/**
 * A file that changes while it is read is read again, and in the end given up. Its packs are never committed.
 * An item's `file` is then replaced by the one that was read.
 */
export async function encryptFiles<T extends Item>(
  draft: Draft,
  items: T[],
  listener: Listener<T>,
): Promise<void> {
  for (let tries = 1; items.length > 0; tries++) {
    const unread = await encryptOnce(draft, items, listener)
    items = []
    for (const [item, { reason, now }] of unread) {
      if (now && tries < TRIES) items.push(Object.assign(item, { file: { ...item.file, ...now } }))
      else listener.onUnread(item, reason)
    }
    await settle(items.map(({ file }) => file))
  }
}
