/** "Object" and "Root" of docs/format.md. */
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

export const chunkNonce = (i: number, count: number) =>
  Uint8Array.of(0, 0, 0, 0, 0, 0, 0, i >> 24, i >> 16, i >> 8, i, i === count - 1 ? 1 : 0)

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
    return orRefuse(() => gcm(key, chunkNonce(i, count)).decrypt(chunk), 'the key')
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
  const format = bytes[4]
  const publicKey = read.take(32)
  mustBeSigned('keygrove root 1', publicKey, bytes)
  const [prf, flags] = [Object.keys(PRFS)[read.uint(1) - 1], read.uint(1)]
  must(prf && flags <= 1, 'a known PRF and flags')
  const generation = read.varint(2 ** 48)
  const ancestors = read.list(256, () => ({ generation: read.varint(generation), hash: read.id() }))
  must(!flags || ancestors[0]?.generation === generation, 'the full root')
  const catalogs = read.list(20_000, () => [read.tag(), read.twins()] as const)
  const [ownerState, withheld] = flags ? [null, read.list(20_000, read.tag)] : [read.twins(), []]
  const objects = read.list(1_500_000, () => [read.id(), read.uint(4), format > 1 && read.varint(generation)])
  const renewal = () => [hex(read.take(16)), hex(read.take(read.varint(4 * MIB)))]
  const renewals = format > 1 ? read.list(16_384, renewal) : []
  read.take(64)
  read.end()
  for (const list of [catalogs, objects, renewals]) mustRise(list.map(([key]) => key))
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
    format,
    born: Object.fromEntries(format > 1 ? objects.map(([id, , age]) => [id, generation - age]) : []),
    renewals: Object.fromEntries(renewals),
  }
  const heads = [...catalogs.flatMap(([, twins]) => twins), ...(ownerState ?? [])]
  mustDiffer(heads)
  for (const id of heads) must(id in root.objects, 'listed heads')
  return root
}
