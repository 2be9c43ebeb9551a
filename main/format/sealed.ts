/** Small sealed records: salt, nonce, then AES-256-GCM bound to the record's identity. */
import { gcm, hkdf } from '#primitives'
import { concat, randomBytes, toUtf8 } from './bytes.ts'

const SALT_BYTES = 32
const PREFIX_BYTES = SALT_BYTES + 12

function cipher(key: Uint8Array, prefix: Uint8Array, identity: Uint8Array): ReturnType<typeof gcm> {
  const recordKey = hkdf(key, prefix.subarray(0, SALT_BYTES), toUtf8('keygrove record 1'))
  return gcm(recordKey, prefix.subarray(SALT_BYTES), identity)
}

export function seal(key: Uint8Array, identity: Uint8Array, plaintext: Uint8Array): Uint8Array {
  const prefix = randomBytes(PREFIX_BYTES)
  return concat(prefix, cipher(key, prefix, identity).encrypt(plaintext))
}

/** Undefined when the key, the identity or the bytes are wrong; the caller knows which is likely. */
export function unseal(key: Uint8Array, identity: Uint8Array, sealed: Uint8Array): Uint8Array | undefined {
  try {
    return cipher(key, sealed.subarray(0, PREFIX_BYTES), identity).decrypt(sealed.subarray(PREFIX_BYTES))
  } catch {
    return undefined
  }
}
