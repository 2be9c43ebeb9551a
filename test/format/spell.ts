/** The formats spelled out field by field on node:crypto, with none of the product's encoders and nothing random. */
import * as crypto from 'node:crypto'
import { gcmsiv } from '@noble/ciphers/aes.js'
import { argon2id } from '@noble/hashes/argon2.js'

type Part = Uint8Array | string | number | Part[]

/** A number is one byte, and a string is its UTF-8. */
export const bytes = (...parts: Part[]): Buffer =>
  Buffer.concat(
    parts.flat(Infinity).map((part) => (typeof part === 'number' ? Buffer.of(part) : Buffer.from(part))),
  )
export const hex = (...parts: Part[]) => bytes(parts).toString('hex')
export const fill = (length: number, byte: number) => Buffer.alloc(length, byte)
export const u32 = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex')
export const u48 = (value: number) => Buffer.from(value.toString(16).padStart(12, '0'), 'hex')
export const f64 = (value: number) => Buffer.from(Float64Array.of(value).buffer).reverse()
export const varint = (value: number): number[] =>
  value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))]
export const text = (...value: Part[]) => bytes(varint(bytes(value).length), value)
export const list = (...items: Part[]) => bytes(varint(items.length), items)
export const tag = (byte: number) => fill(16, byte)
export const id = (byte: number) => fill(32, byte)

export const sha256 = (...parts: Part[]) => crypto.createHash('sha256').update(bytes(parts)).digest()
export const hkdf = (key: Part, salt: Part, ...info: Part[]) =>
  Buffer.from(crypto.hkdfSync('sha256', bytes(key), bytes(salt), bytes(info), 32))
/** Node has its own Argon2 from version 24. */
export const argon2 = (message: string, memory: number, passes: number, nonce: Buffer) =>
  !crypto.argon2Sync
    ? Buffer.from(argon2id(message, nonce, { m: memory, t: passes, p: 1, dkLen: 32 }))
    : crypto.argon2Sync('argon2id', { message, nonce, memory, passes, parallelism: 1, tagLength: 32 })

export function gcm(key: Buffer, nonce: Buffer, plaintext: Part, identity: Part = []) {
  const cipher = crypto.createCipheriv('aes-256-gcm', key, nonce).setAAD(bytes(identity))
  return bytes(cipher.update(bytes(plaintext)), cipher.final(), cipher.getAuthTag())
}

export function seal(key: Buffer, identity: Part, plaintext: Part) {
  const [salt, nonce] = [sha256(plaintext), fill(12, 0x4e)]
  return bytes(salt, nonce, gcm(hkdf(key, salt, 'keygrove record 1'), nonce, plaintext, identity))
}

export function ownerOf(ownerKey: Buffer) {
  const der = bytes(
    Buffer.from('302e020100300506032b657004220420', 'hex'),
    hkdf(ownerKey, [], 'keygrove signing key 1'),
  )
  const key = crypto.createPrivateKey({ key: der, format: 'der', type: 'pkcs8' })
  const publicKey = Buffer.from(key.export({ format: 'jwk' }).x, 'base64url')
  const sign = (context: string, ...body: Part[]) =>
    bytes(body, crypto.sign(null, bytes(`keygrove ${context} 1`, 0, body), key))
  return {
    publicKey,
    vaultId: sha256(publicKey),
    stateKey: hkdf(ownerKey, [], 'keygrove owner state 1'),
    sign,
  }
}

export const OWNER = ownerOf(fill(32, 0))
export const WORDS = 'oak pencil river salt tiger velvet winter'

/** Each structure below is a valid one, with the fields given replaced. A name that ends in 2 is of format 2. */
const structure =
  (fields: Record<string, Part>) =>
  (changes: Record<string, Part> = {}) =>
    bytes(Object.values({ ...fields, ...changes }))

export const listed = (...ids: number[]) => list(...ids.map((byte) => [id(byte), u32(1116)]))
export const rootBody = structure({
  magic: 'KGRT',
  version: 1,
  publicKey: OWNER.publicKey,
  prf: 1,
  flags: 0,
  generation: varint(300),
  ancestors: list([varint(299), id(0xaa)]),
  catalogs: list([tag(1), id(1), id(2)]),
  ownerState: [id(3), id(4)],
  objects: listed(1, 2, 3, 4),
})
export const root = (changes = {}) => OWNER.sign('root', rootBody(changes))

export const aged = (...ages: number[]) =>
  list(...ages.map((age, at) => [id(at + 1), u32(1116), varint(age)]))
export const root2 = (changes = {}) =>
  root({ version: 2, objects: aged(0, 0, 1, 300), renewals: list([tag(0xf0), text('sealed')]), ...changes })

export const pageRef = structure({
  twins: [id(1), id(2)],
  path: text('a'),
  entries: 3,
  files: 2,
  bytes: varint(500),
})
export const head = structure({
  type: 1,
  name: text('Café'),
  children: list(tag(1)),
  covers: list(tag(1), tag(0x7f)),
  pages: list(pageRef()),
})

export const pack = structure({ id: id(1), length: 100, ownKey: 0, keying: id(0x51) })
export const file = structure({
  path: text('a'),
  folder: 0,
  mtime: f64(1_700_000_000_000.5),
  mode: varint(0o644),
  size: 10,
  contentId: fill(6, 7),
  ctime: f64(0),
  inode: u32(0),
  offset: 0,
  packs: list(0),
})
export const page = structure({
  type: 2,
  packs: list(pack(), pack({ id: id(2), ownKey: 1, keying: id(0x52) })),
  entries: list(file()),
})

const entry2 = {
  path: text('a'),
  kind: 0,
  mtime: f64(1_700_000_000_000.5),
  mode: varint(0o644),
  id: u48(2 ** 48 - 1),
  changed: u48(22),
  origin: u48(33),
}
const note = { ctime: f64(5), inode: u32(6) }
export const folder2 = structure({ ...entry2, kind: 1, ...note })
export const file2 = structure({
  ...entry2,
  size: 10,
  contentId: u48(44),
  edited: u48(55),
  changedIn: varint(300),
  ...note,
  offset: 0,
  packs: list(0),
})
export const page2 = (...entries: Part[]) => page({ type: 3, entries: list(...entries) })
export const version = structure({
  file: file2(),
  id: u48(66),
  label: text('l1'),
  rule: text('l2'),
  ending: 0,
  by: u48(77),
  at: f64(1_800_000_000_000),
})
export const versions = (...entries: Part[]) => page({ type: 4, entries: list(...entries) })

export const bundleBody = structure({
  vaultId: OWNER.vaultId,
  publicKey: OWNER.publicKey,
  keyGeneration: varint(300),
  vaultName: text('Café'),
  userId: text('u1'),
  user: text('auditor'),
  anchors: list([tag(1), id(0x11)], [tag(2), id(0x22)]),
})
const bundleHeader = structure({
  magic: 'KGBN',
  version: 1,
  memory: u32(8),
  passes: 1,
  salt: fill(16, 9),
  id: fill(16, 8),
})
export const BUNDLE_KEY = argon2(WORDS, 8, 1, fill(16, 9))

export function sealedBundle(signed: Part = OWNER.sign('bundle', bundleBody()), changes = {}) {
  return bytes(bundleHeader(changes), seal(BUNDLE_KEY, bundleHeader(changes), signed))
}

export function armoured(bundle = sealedBundle()) {
  const body = bytes(bundle, sha256(bundle).subarray(0, 8)).toString('base64').replaceAll('=', '')
  return `-----BEGIN KEYGROVE BUNDLE-----\n${body.match(/.{1,64}/g).join('\n')}\n-----END KEYGROVE BUNDLE-----\n`
}

const objectHeader = structure({
  magic: 'KGOB',
  version: 1,
  kind: 1,
  bits: 14,
  reserved: 0,
  length: [],
  salt: [],
})
export const OBJECT_K = id(0x6b)

/** `chunks` are plaintexts. By default the object is a pack, and its last chunk is flagged as the last. */
export function object(chunks: Buffer[], changes = {}, lastAt = chunks.length - 1) {
  const salt = sha256(chunks, lastAt + 1, JSON.stringify(changes))
  const header = objectHeader({ length: u32(bytes(chunks).length), salt, ...changes })
  const key = hkdf(OBJECT_K, salt, 'keygrove object 1', OWNER.vaultId, header[5])
  const sealed = chunks.map((chunk, at) => gcm(key, bytes(fill(7, 0), u32(at), at === lastAt ? 1 : 0), chunk))
  const hashes = sealed.map((chunk) => sha256(chunk))
  return { id: hex(sha256(header, hashes)), bytes: bytes(header, sealed, hashes), key }
}

export const PERSONAL_KEY = hkdf(fill(32, 0), fill(16, 8), 'keygrove personal key 1')
const framed = (...record: Part[]) => bytes(u32(bytes(record).length), record)

export const renewalBody = (changes = {}) => framed(bundleBody({ vaultId: [], publicKey: [], ...changes }))
/** Node has no GCM-SIV. */
export function renewal(body = renewalBody(), length = Math.max(256, body.length)) {
  const cipher = gcmsiv(hkdf(PERSONAL_KEY, [], 'keygrove renewal 1'), fill(12, 0))
  return Buffer.from(cipher.encrypt(Buffer.concat([body], length)))
}

export const replyFile = structure({ path: text('form.txt'), size: 6, mtime: f64(1_700_000_000_000.5) })
export const replyBody = (files: Part = list(replyFile()), contents: Part = 'signed') =>
  bytes(framed(files), contents)
const replyHeader = structure({
  magic: 'KGRP',
  version: 1,
  vaultId: OWNER.vaultId,
  passphraseId: fill(16, 8),
  salt: id(0x5a),
})
/** Of one chunk. */
export function reply(body = replyBody(), changes = {}, isLast = true) {
  const key = hkdf(PERSONAL_KEY, replyHeader(changes), 'keygrove reply 1')
  return bytes(replyHeader(changes), gcm(key, bytes(fill(11, 0), isLast ? 1 : 0), body))
}
