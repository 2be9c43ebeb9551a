/** An object: a header, AES-256-GCM chunks, then the SHA-256 of each encrypted chunk. */
import { hkdf } from '#primitives'
import {
  ByteReader,
  ByteWriter,
  concat,
  damaged,
  fromHex,
  HASH_BYTES,
  randomBytes,
  sha256,
  toHex,
  toUtf8,
} from './bytes.ts'

export const KINDS = { pack: 1, catalog: 2, owner: 3 } as const
export type Kind = keyof typeof KINDS

export const HEADER_BYTES = 44
export const GCM_TAG_BYTES = 16
export const SALT_BYTES = 32
export const MAX_PLAINTEXT = 16 * 1024 * 1024
export const CHUNK_BYTES = 256 * 1024
const MAGIC = 'KGOB'
/** Objects are the same in every format of the vault. */
const VERSION = 1
const MIN_PLAINTEXT = 1024
const MIN_CHUNK_BITS = 14
const MAX_CHUNK_BITS = 20
/** The most plaintext in the smallest chunks. */
export const MAX_OBJECT_BYTES =
  HEADER_BYTES + MAX_PLAINTEXT + (MAX_PLAINTEXT >> MIN_CHUNK_BITS) * (GCM_TAG_BYTES + HASH_BYTES)

export interface Header {
  kind: number
  chunkBytes: number
  /** Of the plaintext, padding included. */
  length: number
  salt: Uint8Array
}

/** Padmé (Nikitin et al., 2019), with a floor because it leaves tiny lengths exact. */
export function paddedLength(length: number): number {
  if (length <= MIN_PLAINTEXT) return MIN_PLAINTEXT
  const exponent = 31 - Math.clz32(length)
  const step = 2 ** (exponent - (32 - Math.clz32(exponent)))
  return Math.ceil(length / step) * step
}

export function chunkCount(header: Header): number {
  return Math.ceil(header.length / header.chunkBytes)
}

/** Plaintext bytes in one chunk. */
export function chunkLength(header: Header, index: number): number {
  return Math.min(header.chunkBytes, header.length - index * header.chunkBytes)
}

export function chunkPosition(header: Header, index: number): number {
  return HEADER_BYTES + index * (header.chunkBytes + GCM_TAG_BYTES)
}

export function hashListPosition(header: Header): number {
  return HEADER_BYTES + header.length + chunkCount(header) * GCM_TAG_BYTES
}

export function objectSize(header: Header): number {
  return hashListPosition(header) + chunkCount(header) * HASH_BYTES
}

export function newHeader(kind: Kind, length: number, salt: Uint8Array): Header {
  if (length > MAX_PLAINTEXT)
    throw new RangeError(`An object holds at most ${MAX_PLAINTEXT} bytes, not ${length}`)
  return { kind: KINDS[kind], chunkBytes: CHUNK_BYTES, length: paddedLength(length), salt }
}

export function encodeHeader(header: Header): Uint8Array {
  return new ByteWriter()
    .magic(MAGIC)
    .u8(VERSION)
    .u8(header.kind)
    .u8(Math.log2(header.chunkBytes))
    .u8(0)
    .u32(header.length)
    .bytes(header.salt)
    .finish()
}

/** The root names the format, so another version here is damage and not a newer vault. */
export function decodeHeader(bytes: Uint8Array, what: string): Header {
  const reader = new ByteReader(bytes, what)
  reader.magic(MAGIC)
  const [version, kind, bits, reserved, length] = [
    reader.u8(),
    reader.u8(),
    reader.u8(),
    reader.u8(),
    reader.u32(),
  ]
  const valid =
    version === VERSION &&
    kind >= KINDS.pack &&
    kind <= KINDS.owner &&
    bits >= MIN_CHUNK_BITS &&
    bits <= MAX_CHUNK_BITS &&
    reserved === 0 &&
    length > 0 &&
    length <= MAX_PLAINTEXT
  if (!valid) reader.fail('its header is not valid')
  return { kind, chunkBytes: 2 ** bits, length, salt: reader.bytes(SALT_BYTES) }
}

export function objectId(header: Uint8Array, hashList: Uint8Array): string {
  return toHex(sha256(header, hashList))
}

export function objectKey(key: Uint8Array, salt: Uint8Array, vaultId: string, kind: Kind): Uint8Array {
  const info = concat(toUtf8('keygrove object 1'), fromHex(vaultId), Uint8Array.of(KINDS[kind]))
  return hkdf(key, salt, info)
}

/** A salt and the key that follows from it. Nonces count from zero, so one of these seals one object only. */
export interface Sealing {
  kind: Kind
  salt: Uint8Array
  key: Uint8Array
}

export function newSealing(key: Uint8Array, vaultId: string, kind: Kind): Sealing {
  const salt = randomBytes(SALT_BYTES)
  return { kind, salt, key: objectKey(key, salt, vaultId, kind) }
}

/** It binds a chunk to its place, and marks the last. */
export function chunkNonce(index: number, count: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(12)
  for (let at = 10, rest = index; rest > 0; rest >>>= 8) bytes[at--] = rest
  bytes[11] = index === count - 1 ? 1 : 0
  return bytes
}

/** Catalog and owner-state objects state their own length; a pack's is in the catalog. */
export function frameRecord(record: Uint8Array): Uint8Array {
  return new ByteWriter().u32(record.length).bytes(record).finish()
}

export function unframeRecord(plaintext: Uint8Array, what: string): Uint8Array {
  const length = new ByteReader(plaintext, what).u32()
  if (length > plaintext.length - 4) throw damaged(what, 'it ends too early')
  return plaintext.subarray(4, 4 + length)
}
