/** A posted renewal: a user's new grant, sealed under their personal key. It stands in the root, which signs it. */
import { gcmsiv } from '@noble/ciphers/aes.js'
import { type Grant, readGrant, writeGrant } from './bundle.ts'
import { ByteReader, ByteWriter, toHex } from './bytes.ts'
import { frameRecord, unframeRecord } from './object.ts'
import { SLOT_BYTES } from './root.ts'
import { derivedKey } from './signature.ts'

const WHAT = 'A renewal'
const LEAST_BYTES = 256

/** Where in the root the user finds their renewal. It tells nobody else whose it is. */
export function renewalSlot(personalKey: Uint8Array): string {
  return toHex(derivedKey(personalKey, 'renewal slot').subarray(0, SLOT_BYTES))
}

/** GCM-SIV (RFC 8452) stays safe under a fixed nonce, so the same grant gives the same bytes and the same root. */
function cipher(personalKey: Uint8Array): ReturnType<typeof gcmsiv> {
  return gcmsiv(derivedKey(personalKey, 'renewal'), new Uint8Array(12))
}

export function sealRenewal(grant: Grant, personalKey: Uint8Array): Uint8Array {
  const framed = frameRecord(writeGrant(new ByteWriter(), grant).finish())
  const padded = new Uint8Array(Math.max(LEAST_BYTES, 2 ** Math.ceil(Math.log2(framed.length))))
  padded.set(framed)
  return cipher(personalKey).encrypt(padded)
}

/** Undefined if it is not for this key, or holds no valid grant. */
export function openRenewal(sealed: Uint8Array, personalKey: Uint8Array): Grant | undefined {
  try {
    const reader = new ByteReader(unframeRecord(cipher(personalKey).decrypt(sealed), WHAT), WHAT)
    const grant = readGrant(reader)
    reader.end()
    return grant
  } catch {
    return undefined
  }
}
