/** The owner key, what derives from it, and Ed25519 signatures under a context prefix. */
import { createPrivateKey, createPublicKey, type KeyObject, sign, verify } from 'node:crypto'
import { hkdf } from '@noble/hashes/hkdf.js'
import { sha256 as nobleSha256 } from '@noble/hashes/sha2.js'
import { fromHex, sha256, toHex } from './bytes.ts'

export const SIGNATURE_BYTES = 64
export const PUBLIC_KEY_BYTES = 32

// RFC 8410: the DER that wraps a bare Ed25519 key.
const PRIVATE_PREFIX = fromHex('302e020100300506032b657004220420')
const PUBLIC_PREFIX = fromHex('302a300506032b6570032100')

export type Context = 'root' | 'bundle'

export interface OwnerKeys {
  vaultId: string
  publicKey: Uint8Array
  signingKey: KeyObject
  stateKey: Uint8Array
  /** Encrypts the packs of the history. */
  historyKey: Uint8Array
  /** Hides the folders that files came from, in their entries' origins. */
  originKey: Uint8Array
}

export function vaultIdOf(publicKey: Uint8Array): string {
  return toHex(sha256(publicKey))
}

export function ownerKeys(ownerKey: Uint8Array): OwnerKeys {
  const derive = (purpose: string): Uint8Array =>
    hkdf(nobleSha256, ownerKey, undefined, Buffer.from(purpose), 32)
  const der = Buffer.concat([PRIVATE_PREFIX, derive('keygrove signing key 1')])
  const signingKey = createPrivateKey({ key: der, format: 'der', type: 'pkcs8' })
  const publicKey = createPublicKey(signingKey)
    .export({ format: 'der', type: 'spki' })
    .subarray(-PUBLIC_KEY_BYTES)
  return {
    vaultId: vaultIdOf(publicKey),
    publicKey,
    signingKey,
    stateKey: derive('keygrove owner state 1'),
    historyKey: derive('keygrove history 1'),
    originKey: derive('keygrove origins 1'),
  }
}

function message(context: Context, body: Uint8Array): Buffer {
  return Buffer.concat([Buffer.from(`keygrove ${context} 1\0`), body])
}

/** The body followed by its signature. */
export function appendSignature(keys: OwnerKeys, context: Context, body: Uint8Array): Buffer {
  return Buffer.concat([body, sign(null, message(context, body), keys.signingKey)])
}

export function isSignedBy(publicKey: Uint8Array, context: Context, signed: Uint8Array): boolean {
  try {
    const key = createPublicKey({
      key: Buffer.concat([PUBLIC_PREFIX, publicKey]),
      format: 'der',
      type: 'spki',
    })
    return verify(
      null,
      message(context, signed.subarray(0, -SIGNATURE_BYTES)),
      key,
      signed.subarray(-SIGNATURE_BYTES),
    )
  } catch {
    return false
  }
}
