/** "Keys", "Bundle" and "Keyring" of docs/format.md. */
import { ecb, gcm } from '@noble/ciphers/aes.js'
import { ed25519 } from '@noble/curves/ed25519.js'
import { argon2id } from '@noble/hashes/argon2.js'
import { hkdf } from '@noble/hashes/hkdf.js'
import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { mnemonicToEntropy } from '@scure/bip39'
import { wordlist } from '@scure/bip39/wordlists/english.js'
import { cat, cursor, hex, must, orRefuse, unhex } from './notation.ts'

export const HKDF = (key, salt, info) => hkdf(sha256, key, salt, cat(info), 32)

const aes = (key, block) => ecb(key, { disablePadding: true }).encrypt(block)
export const PRFS = {
  'hmac-sha256': (key, tag) => hmac(sha256, key, tag),
  'aes-256': (key, tag) => cat(aes(key, tag), aes(key, Uint8Array.of(tag[0] + 0x80, ...tag.slice(1)))),
}

const words = (typed: string) =>
  (
    typed
      .normalize('NFKC')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  ).join(' ')

export function keysOfPhrase(phrase: string) {
  const ownerKey = orRefuse(() => mnemonicToEntropy(words(phrase), wordlist), 'BIP 39', 'wrong-passphrase')
  must(ownerKey.length === 32, '24 words', 'wrong-passphrase')
  const publicKey = ed25519.getPublicKey(HKDF(ownerKey, cat(), 'keygrove signing key 1'))
  const derived = (purpose: string, salt = cat()) => hex(HKDF(ownerKey, salt, `keygrove ${purpose} 1`))
  return {
    vaultId: hex(sha256(publicKey)),
    publicKey: hex(publicKey),
    stateKey: derived('owner state'),
    historyKey: derived('history'),
    originKey: derived('origins'),
    personalKey: (passphraseId: string) => derived('personal key', unhex(passphraseId)),
  }
}

export const passphraseKey = (passphrase: string, { memoryKiB, passes, salt }) =>
  argon2id(cat(passphrase.normalize('NFKC').trim()), salt, { m: memoryKiB, t: passes, p: 1, dkLen: 32 })

export function mustBeSigned(context: string, publicKey: Uint8Array, bytes: Uint8Array) {
  const check = () => ed25519.verify(bytes.slice(-64), cat(context, '\0', bytes.slice(0, -64)), publicKey)
  must(orRefuse(check, 'a signature'), 'a signature')
}

export function unseal(key, identity, sealed: Uint8Array, code?: string) {
  const [salt, nonce, rest] = [sealed.slice(0, 32), sealed.slice(32, 44), sealed.slice(44)]
  return orRefuse(
    () => gcm(HKDF(key, salt, 'keygrove record 1'), nonce, identity).decrypt(rest),
    'a seal',
    code,
  )
}

/** Only ASCII and dashes matter, so UTF-16 is known by its zero bytes. */
function dearmour(file: Uint8Array) {
  const zero = file.indexOf(0)
  const text = new TextDecoder(zero < 0 ? 'utf-8' : zero % 2 ? 'utf-16le' : 'utf-16be').decode(file)
  const marker = (start: string) => new RegExp([start, 'KEYGROVE', 'BUNDLE'].join('[\\s>]+'), 'gi')
  const end = marker('[-\\u2010-\\u2015][\\s>]*END').exec(text)
  const begin = [...text.slice(0, end?.index).matchAll(marker('BEGIN'))].at(-1)
  must(begin || end, 'a marker', 'bad-input')
  const body = text
    .slice(begin ? begin.index + begin[0].length : 0, end?.index)
    .replace(/[^A-Za-z0-9+/]/g, '')
  const bytes = Uint8Array.from(atob(body.length % 4 === 1 ? body.slice(0, -1) : body), (c) =>
    c.charCodeAt(0),
  )
  must(hex(sha256(bytes.slice(0, -8)).slice(0, 8)) === hex(bytes.slice(-8)), 'the checksum')
  return bytes.slice(0, -8)
}

/** The fields from the key generation to the anchors. */
export function grant(body: ReturnType<typeof cursor>) {
  const keyGeneration = body.varint(2 ** 48)
  const [vaultName, userId, user] = [body.text(800), body.text(800), body.text(800)]
  const anchors = body.list(20_000, () => ({ tag: body.tag(), secret: hex(body.take(32)) }))
  return { keyGeneration, vaultName, userId, user, anchors }
}

export function openBundle(file: Uint8Array, passphrase: string, newest = 2) {
  const bytes = dearmour(file)
  const clear = cursor(bytes)
  clear.magic('KGBN')
  clear.version(newest)
  const kdf = clear.kdf()
  const passphraseId = hex(clear.take(16))
  const key = passphraseKey(words(passphrase), kdf)
  const signed = unseal(key, bytes.slice(0, 42), bytes.slice(42), 'wrong-passphrase')
  const body = cursor(signed)
  const [vaultId, publicKey] = [body.id(), body.take(32)]
  must(vaultId === hex(sha256(publicKey)), 'the vault id')
  mustBeSigned('keygrove bundle 1', publicKey, signed)
  const bundle = { passphraseId, vaultId, ...grant(body), ...(bytes[4] > 1 && { personalKey: body.id() }) }
  body.take(64)
  body.end()
  return bundle
}

export const json = (bytes: Uint8Array) => JSON.parse(new TextDecoder().decode(bytes))

/** Takes the rows of the two tables. */
export function openKeyring(stored: Uint8Array, rows: { id; sealed }[], passphrase: string) {
  must(hex(sha256(stored.slice(0, -32))) === hex(stored.slice(-32)), 'the checksum')
  const header = cursor(stored)
  header.magic('KGKR')
  const wrapping = passphraseKey(passphrase, header.kdf())
  const key = unseal(wrapping, stored.slice(0, 25), stored.slice(25, -32), 'wrong-passphrase')
  return rows.map(({ id, sealed }) => {
    const record = json(unseal(key, id, sealed))
    const named = hmac(sha256, key, cat(['keygrove record id 1', record.kind, record.name].join('\0')))
    must(hex(named) === hex(id), "the record's id")
    return record
  })
}
