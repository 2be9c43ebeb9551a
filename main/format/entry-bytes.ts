/** The bytes of entries, in a catalog's page or the history's. A page lists its packs first. */
import { isValidPath, MAX_PATH_BYTES } from '../../shared/paths.ts'
import { type ByteReader, type ByteWriter, HASH_BYTES, requireDistinct } from './bytes.ts'
import {
  type Entry,
  folderEntry,
  MAX_FILE_BYTES,
  MAX_TIME,
  NO_PACKS,
  type Pack,
  UNKNOWN_ORIGIN,
} from './entry.ts'
import { MAX_PLAINTEXT } from './object.ts'
import { MAX_GENERATION } from './root.ts'

const MAX_PAGE_PACKS = 250_000
const [FILE, FOLDER, IMPLIED_FOLDER] = [0, 1, 2]

export function readPath(reader: ByteReader, previous: string): string {
  const path = reader.text(MAX_PATH_BYTES)
  if (!isValidPath(path)) reader.fail('it holds a path that is not allowed')
  if (path <= previous) reader.fail('its paths are out of order')
  return path
}

export function readTime(reader: ByteReader): number {
  const time = reader.f64()
  return Math.abs(time) <= MAX_TIME ? time : reader.fail('it holds an impossible date')
}

/** Writes the packs that the entries use, and returns the function that writes one entry. */
export function entryWriter(writer: ByteWriter, entries: readonly Entry[]): (entry: Entry) => void {
  const numbers = new Map<string, number>()
  const packs: Pack[] = []
  for (const entry of entries) {
    for (const pack of entry.packs) if (!numbers.has(pack.id)) numbers.set(pack.id, packs.push(pack) - 1)
  }
  writer.list(packs, (pack) =>
    writer
      .hex(pack.id)
      .varint(pack.length)
      .u8(pack.ownKey ? 1 : 0)
      .bytes(pack.keying),
  )
  return (entry) => {
    writer.text(entry.path).u8(entry.implied ? IMPLIED_FOLDER : entry.folder ? FOLDER : FILE)
    writer.f64(entry.mtimeMs).varint(entry.mode).u48(entry.id).u48(entry.changed).u48(entry.origin)
    if (!entry.folder)
      writer.varint(entry.size).u48(entry.contentId).u48(entry.edited).varint(entry.changedIn)
    writer.f64(entry.ctimeMs).u32(entry.inode)
    if (!entry.folder)
      writer.varint(entry.offset).list(entry.packs, (pack) => writer.varint(numbers.get(pack.id)!))
  }
}

/** The entry's packs must hold its bytes, and each must hold some of them. */
function checkExtents(reader: ByteReader, size: number, offset: number, packs: readonly Pack[]): void {
  let left = size
  for (const pack of packs) {
    if (left <= 0 || offset >= pack.length) reader.fail('a file names a pack that it does not use')
    left -= pack.length - offset
    offset = 0
  }
  if (left > 0) reader.fail('a file is larger than its packs')
  if (packs.length > 1 && new Set(packs).size < packs.length) reader.fail('a file names a pack twice')
}

/** Reads a page's packs, and returns the function that reads those of one entry. */
function packsReader(reader: ByteReader): () => readonly Pack[] {
  // Files that lie in one pack share one array.
  const table = reader.list(MAX_PAGE_PACKS, (): [Pack] => [
    {
      id: reader.hex(HASH_BYTES),
      length: reader.varint(MAX_PLAINTEXT),
      ownKey: reader.varint(1) === 1,
      keying: reader.bytes(32),
    },
  ])
  requireDistinct(
    'A catalog',
    table.map(([pack]) => pack.id),
  )
  const readPack = (): [Pack] =>
    table[reader.varint(MAX_PAGE_PACKS)] ?? reader.fail('a file names an unknown pack')
  return () => {
    const count = reader.varint(table.length)
    return count === 0
      ? NO_PACKS
      : count === 1
        ? readPack()
        : Array.from({ length: count }, () => readPack()[0])
  }
}

/**
 * Reads a page's packs, and returns the function that reads the rest of an entry after its path.
 * A file of format 1 takes its content id as its id, so every copy of the vault gives it the same one.
 */
export function entryReader(reader: ByteReader, format: 1 | 2): (path: string) => Entry {
  const readPacks = packsReader(reader)
  const isOld = format === 1
  return (path) => {
    const kind = reader.varint(isOld ? FOLDER : IMPLIED_FOLDER)
    const mtimeMs = readTime(reader)
    const mode = reader.varint(0o777)
    const id = isOld ? 0 : reader.u48()
    const changed = isOld ? 0 : reader.u48()
    const origin = isOld ? UNKNOWN_ORIGIN : reader.u48()
    if (kind !== FILE) {
      const facts = {
        path,
        mtimeMs,
        mode,
        ctimeMs: isOld ? 0 : reader.f64(),
        inode: isOld ? 0 : reader.u32(),
      }
      return folderEntry(facts, kind === FOLDER ? { id, changed, origin } : undefined)
    }
    const size = reader.varint(MAX_FILE_BYTES)
    const contentId = reader.u48()
    const edited = isOld ? 0 : reader.u48()
    const changedIn = isOld ? 0 : reader.varint(MAX_GENERATION)
    const ctimeMs = reader.f64()
    const inode = reader.u32()
    const offset = reader.varint(MAX_PLAINTEXT)
    const packs = readPacks()
    checkExtents(reader, size, offset, packs)
    return {
      path,
      folder: false,
      implied: false,
      id: isOld ? contentId : id,
      changed,
      changedIn,
      edited,
      origin,
      size,
      mtimeMs,
      mode,
      contentId,
      ctimeMs,
      inode,
      packs,
      offset,
    }
  }
}
