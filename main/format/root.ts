/** The root: the one signed record, from which every other byte of a vault is checked. */
import { POLICY_LIMITS, type PrfName, PRFS } from '../../shared/policy.ts'
import {
  ByteReader,
  ByteWriter,
  checkVersion,
  HASH_BYTES,
  readTag,
  readTwins,
  requireDistinct,
  sha256,
  toHex,
  type Twins,
  writeTwins,
} from './bytes.ts'
import { MAX_OBJECT_BYTES } from './object.ts'
import {
  appendSignature,
  isSignedBy,
  type OwnerKeys,
  PUBLIC_KEY_BYTES,
  SIGNATURE_BYTES,
  vaultIdOf,
} from './signature.ts'

const MAGIC = 'KGRT'
const WHAT = "The vault's root"
/** The format that every commit writes. */
export const VAULT_FORMAT = 2
export const MAX_ANCESTORS = 256
export const MAX_OBJECTS = 1_500_000
export const MAX_ROOT_BYTES = 64 * 1024 * 1024
export const SLOT_BYTES = 16
/** Of all renewals together. */
export const MAX_RENEWAL_BYTES = 4 * 1024 * 1024
const MAX_RENEWALS = 16_384
export const MAX_GENERATION = 2 ** 48

export interface RootRef {
  generation: number
  hash: string
}

export interface RootBody {
  format: number
  prf: PrfName
  generation: number
  /**
   * The previous root, then earlier ones, so that a reader can tell a fork without the owner's log.
   * In a partial root the first is the full root that it was cut from.
   */
  ancestors: RootRef[]
  /** Tag to the head of that label's catalog. */
  catalogs: Map<string, Twins>
  /** Tags whose catalogs a partial root leaves out. */
  withheld: Set<string>
  /** Null makes the root partial. */
  ownerState: Twins | null
  /** Every object's id and file size. */
  objects: Map<string, number>
  /** The generation in which each object was written, which tells what is older than a fork. Empty in format 1. */
  born: Map<string, number>
  /** Sealed renewals by slot. Empty in format 1. */
  renewals: Map<string, Uint8Array>
}

export interface Root extends RootBody, RootRef {
  vaultId: string
  partial: boolean
  bytes: Uint8Array
}

function byKey<T>(map: Map<string, T>): [string, T][] {
  return [...map].sort((a, b) => (a[0] < b[0] ? -1 : 1))
}

export function encodeRoot(body: RootBody, keys: OwnerKeys): Uint8Array {
  const writer = new ByteWriter()
    .magic(MAGIC)
    .u8(body.format)
    .bytes(keys.publicKey)
    .u8(PRFS.indexOf(body.prf) + 1)
    .u8(body.ownerState ? 0 : 1)
    .varint(body.generation)
  writer.list(body.ancestors, (ref) => writer.varint(ref.generation).hex(ref.hash))
  writer.list(byKey(body.catalogs), ([tag, twins]) => writeTwins(writer.hex(tag), twins))
  if (body.ownerState) writeTwins(writer, body.ownerState)
  else writer.list([...body.withheld].sort(), (tag) => writer.hex(tag))
  writer.list(byKey(body.objects), ([id, size]) => {
    writer.hex(id).u32(size)
    if (body.format > 1) writer.varint(body.generation - (body.born.get(id) ?? 0))
  })
  if (body.format > 1)
    writer.list(byKey(body.renewals), ([slot, sealed]) =>
      writer.hex(slot).varint(sealed.length).bytes(sealed),
    )
  return appendSignature(keys, 'root', writer.finish())
}

function sortedMap<T>(reader: ByteReader, limit: number, read: () => [string, T]): Map<string, T> {
  const pairs = reader.list(limit, read)
  if (pairs.some((pair, at) => at > 0 && pair[0] <= pairs[at - 1]![0])) reader.fail('a list is out of order')
  return new Map(pairs)
}

/** Nothing past the public key is parsed until the signature has been checked. */
export function decodeRoot(bytes: Uint8Array, newest = VAULT_FORMAT): Root {
  const reader = new ByteReader(bytes, WHAT)
  reader.magic(MAGIC)
  const format = checkVersion('This vault', reader.u8(), newest)
  const publicKey = reader.bytes(PUBLIC_KEY_BYTES)
  if (!isSignedBy(publicKey, 'root', bytes)) reader.fail("its signature is not the owner's")

  const prf = PRFS[reader.u8() - 1] ?? reader.fail('it names an unknown PRF')
  const flags = reader.u8()
  if (flags > 1) reader.fail('it has unknown flags')
  const partial = flags === 1
  const generation = reader.varint(MAX_GENERATION)
  const ancestors = reader.list(MAX_ANCESTORS, () => ({
    generation: reader.varint(generation),
    hash: reader.hex(HASH_BYTES),
  }))
  if (partial && ancestors[0]?.generation !== generation) reader.fail('it does not name its full root')
  const catalogs = sortedMap(reader, POLICY_LIMITS.labels, () => [readTag(reader), readTwins(reader)])
  const ownerState = partial ? null : readTwins(reader)
  const withheld = new Set(partial ? reader.list(POLICY_LIMITS.labels, () => readTag(reader)) : [])
  const born = new Map<string, number>()
  const objects = sortedMap(reader, MAX_OBJECTS, () => {
    const [id, size] = [reader.hex(HASH_BYTES), reader.u32()]
    if (format > 1) born.set(id, generation - reader.varint(generation))
    return [id, size]
  })
  const readRenewal = (): [string, Uint8Array] => [
    reader.hex(SLOT_BYTES),
    reader.bytes(reader.varint(MAX_RENEWAL_BYTES)),
  ]
  const renewals = format > 1 ? sortedMap(reader, MAX_RENEWALS, readRenewal) : new Map<string, Uint8Array>()
  reader.bytes(SIGNATURE_BYTES)
  reader.end()

  for (const size of objects.values()) if (size > MAX_OBJECT_BYTES) reader.fail('a part is too large')
  const heads = [...catalogs.values(), ownerState ?? []].flat()
  if (heads.some((id) => !objects.has(id))) reader.fail('it points to a part that it does not list')
  requireDistinct(WHAT, heads)
  const hash = toHex(sha256(bytes))
  const vaultId = vaultIdOf(publicKey)
  return {
    vaultId,
    hash,
    partial,
    bytes,
    format,
    prf,
    generation,
    ancestors,
    catalogs,
    withheld,
    ownerState,
    objects,
    born,
    renewals,
  }
}

/** The state of the vault that a root stands for. A partial root stands for its full root. */
export function stateOf(root: Root): RootRef {
  return root.partial ? root.ancestors[0]! : { generation: root.generation, hash: root.hash }
}
