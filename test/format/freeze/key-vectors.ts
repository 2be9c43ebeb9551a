/** Vectors of the keys, bundles, renewals and replies of format 2. Each kind maps a name to [input, outcome]. */
import { createHmac } from 'node:crypto'
import * as s from '../spell.ts'
import { bytes, f64, fill, hex, id, list, OWNER, PERSONAL_KEY, tag, text, varint } from '../spell.ts'

const DAMAGED = { error: 'damaged' }
const NEWER = { error: 'newer-format' }
const flipped = (input: Buffer, at: number) => Buffer.from(input.with(at, input.at(at) ^ 1))
const ofOwnerKey = (purpose: string) => s.hkdf(fill(32, 0), [], `keygrove ${purpose} 1`)

const derived = {
  'from the key of zeros': [
    { words: `${'abandon '.repeat(23)}art`, passphraseId: hex(fill(16, 8)) },
    {
      historyKey: hex(ofOwnerKey('history')),
      originKey: hex(ofOwnerKey('origins')),
      personalKey: hex(PERSONAL_KEY),
      slot: hex(s.hkdf(PERSONAL_KEY, [], 'keygrove renewal slot 1').subarray(0, 16)),
    },
  ],
}

/** `fnv` is the name's FNV-1a. */
const originOf = (folder: string, name: string, fnv: number) => [
  { originKey: hex(id(3)), folder, name },
  (createHmac('sha256', id(3)).update(folder).digest().readUIntBE(0, 6) + fnv) % 2 ** 48,
]
const origin = {
  'a file on Linux': originOf('/office/caf\u00e9', 'a', 0xe40c292c),
  'a file on Windows': originOf('C:/office', 'foobar', 0xbf9cf968),
  'a file at the top': originOf('', 'a', 0xe40c292c),
  'a name of two UTF-16 code units': originOf('/office', '\u{1f333}', 0xbe2f35d8),
}

const GRANT = {
  keyGeneration: 300,
  vaultName: 'Café',
  userId: 'u1',
  user: 'auditor',
  anchors: [1, 2].map((n) => ({ tag: hex(tag(n)), secret: hex(id(n * 0x11)) })),
}
const BUNDLE = { passphraseId: hex(fill(16, 8)), vaultId: hex(OWNER.vaultId), ...GRANT }
function saved(version: number, changes = {}) {
  const sealed = s.sealedBundle(OWNER.sign('bundle', s.bundleBody(changes)), { version })
  return { file: hex(s.armoured(sealed)), passphrase: s.WORDS }
}
const personal = { personalKey: PERSONAL_KEY }
const bundle = {
  'version 2': [saved(2, personal), { ...BUNDLE, personalKey: hex(PERSONAL_KEY) }],
  'version 1': [saved(1), BUNDLE],
  'version 2 without a personal key': [saved(2), DAMAGED],
  'version 1 with a personal key': [saved(1, personal), DAMAGED],
  'version 3': [saved(3, personal), NEWER],
}

const sealed = (input: Buffer, key = PERSONAL_KEY) => ({ personalKey: hex(key), bytes: hex(input) })
const renewal = {
  valid: [sealed(s.renewal()), GRANT],
  'no anchors': [sealed(s.renewal(s.renewalBody({ anchors: list() }))), { ...GRANT, anchors: [] }],
  "under another user's key": [sealed(s.renewal(), id(1)), DAMAGED],
  'a flipped bit': [sealed(flipped(s.renewal(), 200)), DAMAGED],
  'a length beyond its end': [sealed(s.renewal(s.renewalBody(), 100)), DAMAGED],
  'an extra byte': [sealed(s.renewal(s.renewalBody({ extra: 0 }))), DAMAGED],
}

const file = (path: string, contents: string) => ({
  path,
  mtimeMs: 1_700_000_000_000.5,
  length: contents.length,
  sha256: hex(s.sha256(contents)),
})
const opened = (...files: object[]) => ({
  vaultId: hex(OWNER.vaultId),
  passphraseId: hex(fill(16, 8)),
  salt: hex(id(0x5a)),
  files,
})
const holding = (files: object[], contents?: string) =>
  sealed(s.reply(s.replyBody(list(...files.map((each) => s.replyFile(each))), contents)))
const reply = {
  valid: [sealed(s.reply()), opened(file('form.txt', 'signed'))],
  'an empty file, and a path twice': [
    holding([{ size: 0 }, { size: 2 }, { path: text('a/b'), size: 4 }]),
    opened(file('form.txt', ''), file('form.txt', 'si'), file('a/b', 'gned')),
  ],
  "under another user's key": [sealed(s.reply(), id(1)), DAMAGED],
  'a changed salt': [sealed(flipped(s.reply(), 84)), DAMAGED],
  'a flipped bit': [sealed(flipped(s.reply(), -17)), DAMAGED],
  'cut short': [sealed(s.reply().subarray(0, -1)), DAMAGED],
  'only a header': [sealed(s.reply().subarray(0, 85)), DAMAGED],
  'no chunk flagged as the last': [sealed(s.reply(undefined, {}, false)), DAMAGED],
  'another magic': [sealed(s.reply(undefined, { magic: 'KGBN' })), { error: 'bad-input' }],
  'version 2': [sealed(s.reply(undefined, { version: 2 })), NEWER],
  'no file': [holding([], ''), DAMAGED],
  'more contents than listed': [holding([{ size: 5 }]), DAMAGED],
  'less contents than listed': [holding([{ size: varint(2 ** 40) }]), DAMAGED],
  'a path of ../a': [holding([{ path: text('../a') }]), DAMAGED],
  'a path of 1,025 bytes': [holding([{ path: text(fill(1025, 0x61)) }]), DAMAGED],
  'an mtime of NaN': [holding([{ mtime: f64(NaN) }]), DAMAGED],
  'a list longer than the reply': [sealed(s.reply(bytes(s.u32(2 ** 32 - 1), 'signed'))), DAMAGED],
}

export const KEY_VECTORS = { derived, origin, bundle, renewal, reply }
