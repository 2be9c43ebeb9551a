/** The format's parsers are synchronous and WebCrypto is not, so roots and bundles are checked with noble. */
import { gcm as nobleGcm } from '@noble/ciphers/aes.js'
import { ed25519 } from '@noble/curves/ed25519.js'
import { hkdf as nobleHkdf } from '@noble/hashes/hkdf.js'
import { sha256 as nobleSha256 } from '@noble/hashes/sha2.js'
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js'
import type { Primitives } from './contract.ts'

const encoder = new TextEncoder()
const decoder = new TextDecoder('utf-8', { ignoreBOM: true })
const strictDecoder = new TextDecoder('utf-8', { fatal: true })
const CHARACTERS_PER_CALL = 8192

function latin1(bytes: Uint8Array): string {
  let text = ''
  for (let at = 0; at < bytes.length; at += CHARACTERS_PER_CALL)
    text += String.fromCharCode(...bytes.subarray(at, at + CHARACTERS_PER_CALL))
  return text
}

/** One for the page's life: a browser may collect a channel that nothing holds, and its message with it. */
const turns = new MessageChannel()
const waitingTurns: (() => void)[] = []

export const {
  textView,
  utf8Length,
  isUtf8,
  sha256,
  hkdf,
  gcm,
  randomBytes,
  signerOf,
  verifySignature,
  nextTurn,
}: Primitives = {
  textView: (bytes) => ({
    hex: (start, end) => bytesToHex(bytes.subarray(start, end)),
    latin1: (start, end) => latin1(bytes.subarray(start, end)),
    utf8: (start, end) => decoder.decode(bytes.subarray(start, end)),
    writeHex: (text, at) => bytes.set(hexToBytes(text), at),
    writeUtf8: (text, at) => bytes.set(encoder.encode(text), at),
  }),
  utf8Length: (text) => encoder.encode(text).length,
  isUtf8(bytes) {
    try {
      strictDecoder.decode(bytes)
      return true
    } catch {
      return false
    }
  },
  sha256(...parts) {
    const hash = nobleSha256.create()
    for (const part of parts) hash.update(typeof part === 'string' ? encoder.encode(part) : part)
    return hash.digest()
  },
  hkdf: (key, salt, info) => nobleHkdf(nobleSha256, key, salt, info, 32),
  gcm: nobleGcm,
  randomBytes: (count) => crypto.getRandomValues(new Uint8Array(count)),
  signerOf: (seed) => ({
    publicKey: ed25519.getPublicKey(seed),
    sign: (message) => ed25519.sign(message, seed),
  }),
  verifySignature: (publicKey, message, signature) =>
    ed25519.verify(signature, message, publicKey, { zip215: false }),
  // A timer would wait a second in a tab that is out of view.
  nextTurn: () =>
    new Promise((resolve) => {
      waitingTurns.push(resolve)
      turns.port1.onmessage ??= () => waitingTurns.shift()!()
      turns.port2.postMessage(null)
    }),
}
