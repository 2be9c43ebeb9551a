import { isUtf8 as isValidUtf8 } from 'node:buffer'
import {
  createCipheriv,
  createDecipheriv,
  createHash,
  createPrivateKey,
  createPublicKey,
  hkdfSync,
  randomFillSync,
  sign,
  verify,
} from 'node:crypto'
import { setImmediate } from 'node:timers/promises'
import type { Primitives } from './contract.ts'

const TAG_BYTES = 16
// RFC 8410: the DER that wraps a bare Ed25519 key.
const PRIVATE_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex')
const PUBLIC_PREFIX = Buffer.from('302a300506032b6570032100', 'hex')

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
  textView(bytes) {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    return {
      hex: (start, end) => buffer.toString('hex', start, end),
      latin1: (start, end) => buffer.toString('latin1', start, end),
      utf8: (start, end) => buffer.toString('utf8', start, end),
      writeHex: (text, at) => buffer.write(text, at, 'hex'),
      writeUtf8: (text, at) => buffer.write(text, at),
    }
  },
  utf8Length: (text) => Buffer.byteLength(text),
  isUtf8: isValidUtf8,
  sha256(...parts) {
    const hash = createHash('sha256')
    for (const part of parts) hash.update(part)
    return hash.digest()
  },
  hkdf: (key, salt, info) => new Uint8Array(hkdfSync('sha256', key, salt, info, 32)),
  gcm: (key, nonce, associated) => ({
    encrypt(plaintext) {
      const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(associated)
      return new Uint8Array(Buffer.concat([cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]))
    },
    decrypt(sealed) {
      const decipher = createDecipheriv('aes-256-gcm', key, nonce, { authTagLength: TAG_BYTES }).setAAD(
        associated,
      )
      const plaintext = decipher
        .setAuthTag(sealed.subarray(-TAG_BYTES))
        .update(sealed.subarray(0, -TAG_BYTES))
      decipher.final()
      return new Uint8Array(plaintext)
    },
  }),
  randomBytes: (count) => randomFillSync(new Uint8Array(count)),
  signerOf(seed) {
    const key = createPrivateKey({ key: Buffer.concat([PRIVATE_PREFIX, seed]), format: 'der', type: 'pkcs8' })
    return {
      publicKey: createPublicKey(key).export({ format: 'der', type: 'spki' }).subarray(PUBLIC_PREFIX.length),
      sign: (message) => sign(null, message, key),
    }
  },
  verifySignature(publicKey, message, signature) {
    const key = createPublicKey({
      key: Buffer.concat([PUBLIC_PREFIX, publicKey]),
      format: 'der',
      type: 'spki',
    })
    return verify(null, message, key, signature)
  },
  nextTurn: () => setImmediate(),
}
