/** "Catalog" and "History" of docs/format.md. */
import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { cat, cursor, hex, MIB, must, mustDiffer, mustRise, unhex } from './notation.ts'

export function parseHead(bytes: Uint8Array) {
  const read = cursor(bytes)
  must(read.uint(1) === 1, 'a head')
  const [name, children, covers] = [read.text(800), read.list(20_000, read.tag), read.list(20_000, read.tag)]
  const pages = read.list(100_000, () => {
    const [twins, firstPath, entries] = [read.twins(), read.path(), read.varint(8192)]
    must(entries >= 1, 'an entry')
    return { twins, firstPath, entries, files: read.varint(entries), bytes: read.varint(2 ** 52) }
  })
  read.end()
  mustRise(pages.map((page) => page.firstPath))
  mustDiffer(pages.flatMap((page) => page.twins))
  return { name, children, covers, pages }
}

/** Reads a page's packs, and returns what reads one entry. */
function entries(read: ReturnType<typeof cursor>, type: number) {
  const packs = read.list(250_000, () => {
    const [id, length] = [read.id(), read.varint(16 * MIB)]
    return { id, length, ownKey: read.varint(1) === 1, keying: hex(read.take(32)) }
  })
  mustDiffer(packs.map((pack) => pack.id))
  const u48 = () => (type === 3 ? read.uint(6) : 0)
  return () => {
    const [path, kind, mtimeMs, mode] = [read.path(), read.varint(type - 1), read.time(), read.varint(0o777)]
    const marks = { id: u48(), changed: u48(), origin: u48() }
    const entry = { path, folder: kind > 0, implied: kind === 2, mtimeMs, mode }
    if (entry.folder) {
      if (type === 3) read.take(8 + 4)
      const none = { size: 0, extents: [], contentId: 0, edited: 0, changedIn: 0 }
      return { ...entry, ...none, ...(entry.implied ? { id: 0, changed: 0, origin: 0 } : marks) }
    }
    const [size, contentId, edited] = [read.varint(2 ** 41), read.uint(6), u48()]
    const changedIn = type === 3 ? read.varint(2 ** 48) : 0
    read.take(8 + 4)
    const start = read.varint(16 * MIB)
    const places = read.list(packs.length, () => read.varint(packs.length - 1))
    mustDiffer(places)
    let left = size
    const extents = places.map((place, at) => {
      const { length: end, ...pack } = packs[place]
      const offset = at === 0 ? start : 0
      const length = Math.min(left, end - offset)
      must(length >= 1, 'a byte from each pack')
      left -= length
      return { ...pack, offset, length }
    })
    must(left === 0, 'enough packs')
    const id = type === 3 ? marks.id : contentId
    return { ...entry, ...marks, id, size, extents, contentId, edited, changedIn }
  }
}

export function parsePage(bytes: Uint8Array) {
  const read = cursor(bytes)
  const type = read.uint(1)
  must(type === 2 || type === 3, 'a page')
  const page = read.list(8192, entries(read, type))
  read.end()
  mustRise(page.map((entry) => entry.path))
  return page
}

export function parseVersions(bytes: Uint8Array) {
  const read = cursor(bytes)
  must(read.uint(1) === 4, 'a page of the history')
  const entry = entries(read, 3)
  const versions = read.list(8192, () => {
    const file = entry()
    must(!file.folder, 'a file')
    const [versionId, labelId, ruleLabelId] = [read.uint(6), read.text(800), read.text(800)]
    const ending = ['replaced', 'removed'][read.varint(1)]
    return { ...file, versionId, labelId, ruleLabelId, ending, endedBy: read.uint(6), endedAtMs: read.time() }
  })
  read.end()
  return versions
}

export function originOf(originKey: string, folder: string, name: string) {
  const keyed = BigInt(`0x${hex(hmac(sha256, unhex(originKey), cat(folder)).slice(0, 6))}`)
  const fnv = name
    .split('')
    .reduce((hash, unit) => ((hash ^ BigInt(unit.charCodeAt(0))) * 16_777_619n) % 2n ** 32n, 2_166_136_261n)
  return Math.max(2, Number((keyed + fnv) % 2n ** 48n))
}
