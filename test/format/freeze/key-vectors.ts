/** Vectors of keys, seals, objects and bundles. Each kind maps a name to [input, outcome]. */
import { createCipheriv, createHmac } from 'node:crypto'
import * as s from '../spell.ts'
import { bytes, fill, hex, id, OWNER, tag, text, u32 } from '../spell.ts'

const DAMAGED = { error: 'damaged' }
const WRONG = { error: 'wrong-passphrase' }
const flipped = (input: Buffer, at: number) => Buffer.from(input.with(at, input.at(at) ^ 1))

const aes = (block: Buffer) => createCipheriv('aes-256-ecb', id(0x0b), null).update(block)
const prfInput = (prf: string) => ({ prf, key: hex(id(0x0b)), tag: hex(tag(0x7f)) })
const prf = {
  HMAC: [prfInput('hmac-sha256'), createHmac('sha256', id(0x0b)).update(tag(0x7f)).digest('hex')],
  AES: [prfInput('aes-256'), hex(aes(tag(0x7f)), aes(bytes(0xff, fill(15, 0x7f))))],
}

const ZERO_KEY = {
  vaultId: hex(OWNER.vaultId),
  publicKey: hex(OWNER.publicKey),
  stateKey: hex(OWNER.stateKey),
}
const phrase = {
  'the key of zeros': [{ words: `${'abandon '.repeat(23)}art` }, ZERO_KEY],
  'numbered, in capitals': [{ words: `${'1. ABANDON,\r\n'.repeat(23)}24) Art ` }, ZERO_KEY],
  'a wrong checksum': [{ words: 'abandon '.repeat(24) }, WRONG],
  'an unknown word': [{ words: `${'abandon '.repeat(23)}arrt` }, WRONG],
  'twelve words': [{ words: `${'abandon '.repeat(11)}about` }, WRONG],
}

const stretched = (passphrase: string, normal = passphrase, memoryKiB = 64, passes = 2) => [
  { passphrase, memoryKiB, passes, salt: hex(tag(9)) },
  hex(s.argon2(normal, memoryKiB, passes, tag(9))),
]
const passphrase = {
  plain: stretched('caf\u00e9 fire'),
  'a decomposed accent, a ligature and outer spaces': stretched(' cafe\u0301 \ufb01re\r\n', 'caf\u00e9 fire'),
  'case and inner spaces count': stretched('Caf\u00e9  fire'),
  'the cost that Keygrove writes': stretched(s.WORDS, s.WORDS, 65_536, 3),
}

const LENGTHS = {
  1: 1024,
  1024: 1024,
  1025: 1088,
  65_537: 67_584,
  1_000_000: 1_015_808,
  16_777_215: 16_777_216,
}
const padding = Object.fromEntries(
  Object.entries(LENGTHS).map(([length, padded]) => [length, [{ length: +length }, padded]]),
)

const SEALED = s.seal(id(1), 'row', 'secret')
const sealInput = (sealed = SEALED, identity = 'row') => ({
  key: hex(id(1)),
  identity: hex(identity),
  sealed: hex(sealed),
})
const seal = {
  valid: [sealInput(), hex('secret')],
  'another identity': [sealInput(SEALED, 'wor'), DAMAGED],
  'a changed salt': [sealInput(flipped(SEALED, 0)), DAMAGED],
  'cut inside the nonce': [sealInput(SEALED.subarray(0, 40)), DAMAGED],
}

const [SHORT, TWO] = [[bytes('contents')], [fill(2 ** 14, 0x61), bytes('the rest')]]
const ONE = s.object(SHORT)
const opened = (chunks: Buffer[]) => ({ length: bytes(chunks).length, sha256: hex(s.sha256(chunks)) })
function objectInput(object, changes = {}) {
  return {
    k: hex(s.OBJECT_K),
    vaultId: hex(OWNER.vaultId),
    kind: 1,
    id: object.id,
    bytes: hex(object.bytes),
    ...changes,
  }
}
const refused = (changes: object) => [objectInput(s.object(SHORT, changes)), DAMAGED]
const resealed = s.gcm(ONE.key, bytes(fill(11, 0), 1), 'forgery!')
const object = {
  'one chunk': [objectInput(ONE), opened(SHORT)],
  'two chunks': [objectInput(s.object(TWO)), opened(TWO)],
  'a catalog': [objectInput(s.object(SHORT, { kind: 2, bits: 20 }), { kind: 2 }), opened(SHORT)],
  'owner state': [objectInput(s.object(SHORT, { kind: 3 }), { kind: 3 }), opened(SHORT)],
  'bytes after the hash list': [objectInput(ONE, { bytes: hex(ONE.bytes, 0) }), opened(SHORT)],
  'no chunk flagged as the last': [objectInput(s.object(SHORT, {}, -1)), DAMAGED],
  'read as another kind': [objectInput(ONE, { kind: 2 }), DAMAGED],
  'read in another vault': [objectInput(ONE, { vaultId: hex(id(1)) }), DAMAGED],
  'under another id': [objectInput(ONE, { id: hex(id(1)) }), DAMAGED],
  'cut short': [objectInput(ONE, { bytes: hex(ONE.bytes.subarray(0, -1)) }), DAMAGED],
  'a flipped bit': [objectInput(ONE, { bytes: hex(flipped(ONE.bytes, 44)) }), DAMAGED],
  'a chunk encrypted anew by a reader': [
    objectInput(ONE, { bytes: hex(ONE.bytes.subarray(0, 44), resealed, ONE.bytes.subarray(-32)) }),
    DAMAGED,
  ],
  'a chunk and its hash replaced by a reader': [
    objectInput(ONE, { bytes: hex(ONE.bytes.subarray(0, 44), resealed, s.sha256(resealed)) }),
    DAMAGED,
  ],
  'version 2': refused({ version: 2 }),
  'chunks of 2^13 bytes': refused({ bits: 13 }),
  'chunks of 2^21 bytes': refused({ bits: 21 }),
  'the reserved byte set': refused({ reserved: 1 }),
  'no plaintext': [objectInput(s.object([])), DAMAGED],
  'a length of 4 GiB': refused({ length: u32(2 ** 32 - 1) }),
}

const record = {
  padded: [{ plaintext: hex(u32(2), 'ab', 0, 0) }, hex('ab')],
  'longer than its object': [{ plaintext: hex(u32(3), 'ab') }, DAMAGED],
}

const BUNDLE = {
  passphraseId: hex(fill(16, 8)),
  vaultId: hex(OWNER.vaultId),
  keyGeneration: 300,
  vaultName: 'Café',
  userId: 'u1',
  user: 'auditor',
  anchors: [1, 2].map((n) => ({ tag: hex(tag(n)), secret: hex(id(n * 0x11)) })),
}
const TEXT = s.armoured()
const saved = (file: string | Buffer, passphrase = s.WORDS) => ({ file: hex(file), passphrase })
const withHeader = (changes: object) => saved(s.armoured(s.sealedBundle(undefined, changes)))
const signedAs = (signed: Buffer) => [saved(s.armoured(s.sealedBundle(signed))), DAMAGED]
const STRANGER = s.ownerOf(id(1))
const bundle = {
  valid: [saved(TEXT), BUNDLE],
  'words in capitals, with hyphens': [
    saved(TEXT, ` ${s.WORDS.toUpperCase().replaceAll(' ', '-')}\n`),
    BUNDLE,
  ],
  'CRLF and a byte-order mark': [saved(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`), BUNDLE],
  'UTF-16': [saved(Buffer.from(`\ufeff${TEXT}`, 'utf16le')), BUNDLE],
  'quoted in a mail': [
    saved(`From BEGIN KEYGROVE BUNDLE on:\n${TEXT.replace(/[ \n]/g, '\n> ')}Regards`),
    BUNDLE,
  ],
  'dashes for hyphens': [saved(TEXT.replaceAll('-----', '\u2014\u2013')), BUNDLE],
  'a lost character': [saved(TEXT.slice(0, 100) + TEXT.slice(101)), DAMAGED],
  'a lost end': [saved(TEXT.slice(0, 300)), DAMAGED],
  'no markers': [saved('Minutes of the meeting'), { error: 'bad-input' }],
  'other words': [saved(TEXT, s.WORDS.replace('oak', 'zoo')), WRONG],
  'a changed passphrase id': [saved(s.armoured(flipped(s.sealedBundle(), 30))), WRONG],
  'version 2': [withHeader({ version: 2 }), { error: 'newer-format' }],
  'version 0': [withHeader({ version: 0 }), DAMAGED],
  'a cost of 4 TiB': [withHeader({ memory: u32(2 ** 32 - 1) }), DAMAGED],
  'nine passes': [withHeader({ passes: 9 }), DAMAGED],
  'signed by a stranger': signedAs(STRANGER.sign('bundle', s.bundleBody())),
  "a stranger's key under this vault's id": signedAs(
    STRANGER.sign('bundle', s.bundleBody({ publicKey: STRANGER.publicKey })),
  ),
  'signed as a root': signedAs(OWNER.sign('root', s.bundleBody())),
  'a name of 801 bytes': signedAs(OWNER.sign('bundle', s.bundleBody({ user: text(fill(801, 0x61)) }))),
  'an extra byte': signedAs(OWNER.sign('bundle', s.bundleBody(), 0)),
}

export const KEY_VECTORS = { prf, phrase, passphrase, padding, seal, object, record, bundle }
