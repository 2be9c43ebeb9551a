/** A label's catalog: one head, and pages of entries in path order. */
import { POLICY_LIMITS } from '../../shared/policy.ts'
import {
  ByteReader,
  ByteWriter,
  readTag,
  readTwins,
  requireDistinct,
  type Twins,
  writeTwins,
} from './bytes.ts'
import { entryReader, entryWriter, readPath } from './entry-bytes.ts'
import type { Entry } from './entry.ts'

export const MAX_ENTRIES = 4_000_000
export const MAX_PAGE_ENTRIES = 8192
const MAX_PAGES = 100_000
/** The first byte of a page. A vault of format 2 keeps the pages of format 1 until they change. */
const [PAGE_OF_FORMAT_1, PAGE] = [2, 3]
const WHAT = 'A catalog'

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

export function encodeHead(head: CatalogHead): Uint8Array {
  const writer = new ByteWriter().u8(1).text(head.name)
  writer.list(head.children, (tag) => writer.hex(tag))
  writer.list(head.covers, (tag) => writer.hex(tag))
  writer.list(head.pages, (page) => {
    writeTwins(writer, page.twins)
    writer.text(page.firstPath).varint(page.entries).varint(page.files).varint(page.bytes)
  })
  return writer.finish()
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

export function encodePage(entries: readonly Entry[]): Uint8Array {
  const writer = new ByteWriter().u8(PAGE)
  return writer.list(entries, entryWriter(writer, entries)).finish()
}

export function decodePage(bytes: Uint8Array): Entry[] {
  const reader = new ByteReader(bytes, WHAT)
  const type = reader.u8()
  if (type !== PAGE && type !== PAGE_OF_FORMAT_1) reader.fail('it is not a page')
  const readEntry = entryReader(reader, type === PAGE ? 2 : 1)
  let path = ''
  const entries = reader.list(MAX_PAGE_ENTRIES, () => readEntry((path = readPath(reader, path))))
  reader.end()
  return entries
}
