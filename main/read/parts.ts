/** Turning files into jobs that each read a few packs from start to end. */
import { batches } from '../../shared/lists.ts'
import type { Extent } from '../format/entry.ts'
import type { KeyedPack, Part } from '../store/packs.ts'
import { packKey } from './catalogs.ts'

/** From this size a file has packs of its own, so that changing it rewrites no other. */
export const LARGE_FILE = 2 * 1024 * 1024
/** A shared pack closes at this size or count: both bound what one small change rewrites. */
export const SHARED_PACK_BYTES = 4 * 1024 * 1024
export const SHARED_PACK_FILES = 1024

/** Derives each pack's key once. */
export function partMaker(vaultId: string): (extent: Extent, key: Uint8Array) => Part {
  const packs = new Map<string, KeyedPack>()
  return ({ pack, offset, length }, key) => {
    let keyed = packs.get(pack.id)
    if (!keyed) packs.set(pack.id, (keyed = { id: pack.id, key: packKey(pack, key, vaultId) }))
    return { pack: keyed, offset, length }
  }
}

/** Batches in which the parts of a pack stand together and in order, so that each chunk is decrypted once. */
export function inPackOrder<T extends { part: Part | undefined }>(items: readonly T[]): Iterable<T[]> {
  const byPack = new Map<KeyedPack | undefined, T[]>()
  for (const item of items) {
    const group = byPack.get(item.part?.pack)
    if (group) group.push(item)
    else byPack.set(item.part?.pack, [item])
  }
  function* ordered(): Generator<T> {
    for (const group of byPack.values())
      yield* group.sort((a, b) => (a.part?.offset ?? 0) - (b.part?.offset ?? 0))
  }
  return batches(ordered(), SHARED_PACK_FILES, SHARED_PACK_BYTES, (item) => item.part?.length ?? 0)
}
