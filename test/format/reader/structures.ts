/** "Object", "Root" and "Catalog" of docs/format.md. */
import { gcm } from '@noble/ciphers/aes.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { HKDF, mustBeSigned, PRFS } from './keys.ts'
import { cat, cursor, hex, MIB, must, mustDiffer, mustRise, orRefuse, unhex } from './notation.ts'

export function paddedLength(length: number) {
  const log2 = (value: number) => value.toString(2).length - 1
  const step = 2 ** (log2(length) - log2(log2(length)) - 1)
  return length <= 1024 ? 1024 : Math.ceil(length / step) * step
}

export const objectKey = (k, salt, vaultId: string, kind: number) =>
  HKDF(k, salt, cat('keygrove object 1', unhex(vaultId), Uint8Array.of(kind)))

export function openObject(bytes: Uint8Array, id: string, keyOfSalt: (salt: Uint8Array) => Uint8Array) {
  const read = cursor(bytes)
  read.magic('KGOB')
  const [version, kind, bits, reserved, length] = [1, 1, 1, 1, 4].map(read.uint)
  must(version === 1 && kind >= 1 && kind <= 3 && reserved === 0, 'a known header')
  must(bits >= 14 && bits <= 20 && length > 0 && length <= 16 * MIB, 'sizes within the limits')
  const key = keyOfSalt(read.take(32))
  const count = Math.ceil(length / 2 ** bits)
  const chunks = Array.from({ length: count }, (_, i) =>
    read.take(Math.min(2 ** bits, length - i * 2 ** bits) + 16),
  )
  const hashes = chunks.map(() => read.take(32))
  must(hex(sha256(cat(bytes.subarray(0, 44), ...hashes))) === id, 'the id')
  const plain = chunks.map((chunk, i) => {
    must(hex(sha256(chunk)) === hex(hashes[i]), "the chunk's hash")
    const nonce = Uint8Array.of(0, 0, 0, 0, 0, 0, 0, i >> 24, i >> 16, i >> 8, i, i === count - 1 ? 1 : 0)
    return orRefuse(() => gcm(key, nonce).decrypt(chunk), 'the key')
  })
  return cat(...plain)
}

export function unframe(plaintext: Uint8Array) {
  const read = cursor(plaintext)
  return read.take(read.uint(4))
}

export function parseRoot(bytes: Uint8Array, newest = 2) {
  const read = cursor(bytes)
  read.magic('KGRT')
  read.version(newest)
  const hasAges = bytes[4] > 1
  const publicKey = read.take(32)
  mustBeSigned('keygrove root 1', publicKey, bytes)
  const [prf, flags] = [Object.keys(PRFS)[read.uint(1) - 1], read.uint(1)]
  must(prf && flags <= 1, 'a known PRF and flags')
  const generation = read.varint(2 ** 48)
  const ancestors = read.list(256, () => ({ generation: read.varint(generation), hash: read.id() }))
  must(!flags || ancestors[0]?.generation === generation, 'the full root')
  const catalogs = read.list(20_000, () => [read.tag(), read.twins()] as const)
  const [ownerState, withheld] = flags ? [null, read.list(20_000, read.tag)] : [read.twins(), []]
  const objects = read.list(1_500_000, () => {
    const object = [read.id(), read.uint(4)] as const
    if (hasAges) read.varint(generation)
    return object
  })
  if (hasAges) mustRise(read.list(16_384, () => [hex(read.take(16)), read.take(read.varint(4 * MIB))][0]))
  read.take(64)
  read.end()
  for (const list of [catalogs, objects]) mustRise(list.map(([key]) => key))
  for (const [, size] of objects) must(size <= 16_826_412, "an object's size")
  const root = {
    vaultId: hex(sha256(publicKey)),
    hash: hex(sha256(bytes)),
    prf,
    generation,
    ancestors,
    catalogs: Object.fromEntries(catalogs),
    ownerState,
    withheld,
    objects: Object.fromEntries(objects),
  }
  const heads = [...catalogs.flatMap(([, twins]) => twins), ...(ownerState ?? [])]
  mustDiffer(heads)
  for (const id of heads) must(id in root.objects, 'listed heads')
  return root
}

function path(read: ReturnType<typeof cursor>) {
  const text = read.text(8192)
  for (const part of text.split('/')) must(!['', '.', '..'].includes(part) && !part.includes('\0'), 'a path')
  return text
}

export function parseHead(bytes: Uint8Array) {
  const read = cursor(bytes)
  must(read.uint(1) === 1, 'a head')
  const [name, children, covers] = [read.text(800), read.list(20_000, read.tag), read.list(20_000, read.tag)]
  const pages = read.list(100_000, () => {
    const [twins, firstPath, entries] = [read.twins(), path(read), read.varint(8192)]
    must(entries >= 1, 'an entry')
    return { twins, firstPath, entries, files: read.varint(entries), bytes: read.varint(2 ** 52) }
  })
  read.end()
  mustRise(pages.map((page) => page.firstPath))
  mustDiffer(pages.flatMap((page) => page.twins))
  return { name, children, covers, pages }
}

export function parsePage(bytes: Uint8Array) {
  const read = cursor(bytes)
  const type = read.uint(1)
  must(type === 2 || type === 3, 'a page')
  const packs = read.list(250_000, () => {
    const [id, length] = [read.id(), read.varint(16 * MIB)]
    return { id, length, ownKey: read.varint(1) === 1, keying: hex(read.take(32)) }
  })
  mustDiffer(packs.map((pack) => pack.id))
  const entries = read.list(8192, () => {
    const entry = {
      path: path(read),
      folder: read.varint(type - 1) > 0,
      mtimeMs: read.f64(),
      mode: read.varint(0o777),
    }
    must(Math.abs(entry.mtimeMs) <= 8.64e15, 'a date')
    if (type === 3) read.take(3 * 6 + (entry.folder ? 8 + 4 : 0))
    if (entry.folder) return { ...entry, size: 0, extents: [] }
    const size = read.varint(2 ** 41)
    read.take((type === 3 ? 2 : 1) * 6 + 8 + 4)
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
    return { ...entry, size, extents }
  })
  read.end()
  mustRise(entries.map((entry) => entry.path))
  return entries
}
