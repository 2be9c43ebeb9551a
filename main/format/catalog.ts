/** A label's catalog: one head, and pages of entries in path order. */
import { isValidPath, MAX_PATH_BYTES } from '../../shared/paths.ts'
import { POLICY_LIMITS } from '../../shared/policy.ts'
import {
  ByteReader,
  ByteWriter,
  HASH_BYTES,
  readTag,
  readTwins,
  requireDistinct,
  type Twins,
  writeTwins,
} from './bytes.ts'
import { MAX_PLAINTEXT } from './object.ts'

export const MAX_FILE_BYTES = 2 ** 41
export const MAX_ENTRIES = 4_000_000
export const MAX_PAGE_ENTRIES = 8192
const MAX_PAGES = 100_000
const MAX_PAGE_PACKS = 250_000
const MAX_TIME = 8.64e15
const WHAT = 'A catalog'

export interface Pack {
  id: string
  /** Bytes of file contents, padding not counted. */
  length: number
  /** The pack's salt; or, with `ownKey`, the pack's key itself, since it was written under an earlier label key. */
  keying: Uint8Array
  ownKey: boolean
}

/** A file, or an empty folder. Entries are never changed in place. */
export interface Entry {
  readonly path: string
  readonly folder: boolean
  readonly size: number
  readonly mtimeMs: number
  readonly mode: number
  /** Drawn when the contents are stored, and kept when they move to another pack or path. */
  readonly contentId: number
  /** The source's change time and inode number, or zero where they cannot be trusted. */
  readonly ctimeMs: number
  readonly inode: number
  /** The contents start at `offset` in the first pack and run on through the others. */
  readonly packs: readonly Pack[]
  readonly offset: number
}

export interface Extent {
  pack: Pack
  offset: number
  length: number
  /** Where these bytes stand in the file. */
  position: number
}

export interface PageRef {
  twins: Twins
  firstPath: string
  entries: number
  files: number
  bytes: number
}

export interface CatalogHead {
  name: string
  /** Tags of the forest children, whose secrets derive from this label's. */
  children: string[]
  /** Tags of the labels that this one covers. A reader who never reaches one needs a new bundle. */
  covers: string[]
  pages: PageRef[]
}

export const NO_PACKS: readonly Pack[] = []

/** The parts of packs that hold bytes `from` to `to` of a file. */
export function extentsOf(entry: Entry, from = 0, to = entry.size): Extent[] {
  const extents: Extent[] = []
  let position = 0
  let offset = entry.offset
  for (const pack of entry.packs) {
    const start = Math.max(from, position)
    const end = Math.min(to, position + pack.length - offset)
    if (start < end)
      extents.push({ pack, offset: offset + start - position, length: end - start, position: start })
    position += pack.length - offset
    offset = 0
  }
  return extents
}

export function encodeHead(head: CatalogHead): Buffer {
  const writer = new ByteWriter().u8(1).text(head.name)
  writer.list(head.children, (tag) => writer.hex(tag))
  writer.list(head.covers, (tag) => writer.hex(tag))
  writer.list(head.pages, (page) => {
    writeTwins(writer, page.twins)
    writer.text(page.firstPath).varint(page.entries).varint(page.files).varint(page.bytes)
  })
  return writer.finish()
}

function readPath(reader: ByteReader, previous: string): string {
  const path = reader.text(MAX_PATH_BYTES)
  if (!isValidPath(path)) reader.fail('it holds a path that is not allowed')
  if (path <= previous) reader.fail('its paths are out of order')
  return path
}

export function decodeHead(bytes: Uint8Array): CatalogHead {
  const reader = new ByteReader(bytes, WHAT)
  if (reader.u8() !== 1) reader.fail('it is not a head')
  const name = reader.text(POLICY_LIMITS.nameLength * 4)
  const children = reader.list(POLICY_LIMITS.labels, () => readTag(reader))
  const covers = reader.list(POLICY_LIMITS.labels, () => readTag(reader))
  let firstPath = ''
  const pages = reader.list(MAX_PAGES, () => {
    const twins = readTwins(reader)
    firstPath = readPath(reader, firstPath)
    const entries = reader.varint(MAX_PAGE_ENTRIES)
    if (entries === 0) reader.fail('it names an empty page')
    return { twins, firstPath, entries, files: reader.varint(entries), bytes: reader.varint(2 ** 52) }
  })
  reader.end()
  requireDistinct(
    WHAT,
    pages.flatMap((page) => page.twins),
  )
  return { name, children, covers, pages }
}

export function encodePage(entries: readonly Entry[]): Buffer {
  const numbers = new Map<string, number>()
  const packs: Pack[] = []
  for (const entry of entries) {
    for (const pack of entry.packs) if (!numbers.has(pack.id)) numbers.set(pack.id, packs.push(pack) - 1)
  }
  const writer = new ByteWriter().u8(2)
  writer.list(packs, (pack) =>
    writer
      .hex(pack.id)
      .varint(pack.length)
      .u8(pack.ownKey ? 1 : 0)
      .bytes(pack.keying),
  )
  writer.list(entries, (entry) => {
    writer
      .text(entry.path)
      .u8(entry.folder ? 1 : 0)
      .f64(entry.mtimeMs)
      .varint(entry.mode)
    if (entry.folder) return
    writer.varint(entry.size).u48(entry.contentId).f64(entry.ctimeMs).u32(entry.inode).varint(entry.offset)
    writer.list(entry.packs, (pack) => writer.varint(numbers.get(pack.id)!))
  })
  return writer.finish()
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

export function decodePage(bytes: Uint8Array): Entry[] {
  const reader = new ByteReader(bytes, WHAT)
  if (reader.u8() !== 2) reader.fail('it is not a page')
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
    WHAT,
    table.map(([pack]) => pack.id),
  )
  const readPack = (): [Pack] =>
    table[reader.varint(MAX_PAGE_PACKS)] ?? reader.fail('a file names an unknown pack')
  const readPacks = (): readonly Pack[] => {
    const count = reader.varint(table.length)
    return count === 0
      ? NO_PACKS
      : count === 1
        ? readPack()
        : Array.from({ length: count }, () => readPack()[0])
  }
  let path = ''
  const entries = reader.list(MAX_PAGE_ENTRIES, (): Entry => {
    path = readPath(reader, path)
    const folder = reader.varint(1) === 1
    const mtimeMs = reader.f64()
    if (!(Math.abs(mtimeMs) <= MAX_TIME)) reader.fail('it holds an impossible date')
    const mode = reader.varint(0o777)
    if (folder) return folderEntry(path, mtimeMs, mode)
    const size = reader.varint(MAX_FILE_BYTES)
    const contentId = reader.u48()
    const ctimeMs = reader.f64()
    const inode = reader.u32()
    const offset = reader.varint(MAX_PLAINTEXT)
    const packs = readPacks()
    checkExtents(reader, size, offset, packs)
    return { path, folder, size, mtimeMs, mode, contentId, ctimeMs, inode, packs, offset }
  })
  reader.end()
  return entries
}

export function folderEntry(path: string, mtimeMs: number, mode: number): Entry {
  return {
    path,
    folder: true,
    size: 0,
    mtimeMs,
    mode,
    contentId: 0,
    ctimeMs: 0,
    inode: 0,
    packs: NO_PACKS,
    offset: 0,
  }
}

/** A date that a catalog can hold. */
export function clampTime(ms: number): number {
  return Math.max(-MAX_TIME, Math.min(MAX_TIME, ms || 0))
}
