/** The owner key, what derives from it, and Ed25519 signatures under a context prefix. */
import { hkdf, signerOf, verifySignature } from '#primitives'
import { concat, fromHex, sha256, toHex, toUtf8 } from './bytes.ts'

export const SIGNATURE_BYTES = 64
export const PUBLIC_KEY_BYTES = 32

export type Context = 'root' | 'bundle'

export interface OwnerKeys {
  vaultId: string
  publicKey: Uint8Array
  sign(message: Uint8Array): Uint8Array
  stateKey: Uint8Array
  /** Encrypts the packs of the history. */
  historyKey: Uint8Array
  /** Hides the folders that files came from, in their entries' origins. */
  originKey: Uint8Array
  /** What only the owner and the user with this passphrase id hold. */
  personalKey(passphraseId: string): Uint8Array
}

export function vaultIdOf(publicKey: Uint8Array): string {
  return toHex(sha256(publicKey))
}

/** A key for one purpose. */
export function derivedKey(
  key: Uint8Array,
  purpose: string,
  salt: Uint8Array = new Uint8Array(),
): Uint8Array {
  return hkdf(key, salt, toUtf8(`keygrove ${purpose} 1`))
}

export function ownerKeys(ownerKey: Uint8Array): OwnerKeys {
  const { publicKey, sign } = signerOf(derivedKey(ownerKey, 'signing key'))
  return {
    vaultId: vaultIdOf(publicKey),
    publicKey,
    sign,
    stateKey: derivedKey(ownerKey, 'owner state'),
    historyKey: derivedKey(ownerKey, 'history'),
    originKey: derivedKey(ownerKey, 'origins'),
    personalKey: (passphraseId) => derivedKey(ownerKey, 'personal key', fromHex(passphraseId)),
  }
}

function message(context: Context, body: Uint8Array): Uint8Array {
  return concat(toUtf8(`keygrove ${context} 1\0`), body)
}

/** The body followed by its signature. */
export function appendSignature(keys: OwnerKeys, context: Context, body: Uint8Array): Uint8Array {
  return concat(body, keys.sign(message(context, body)))
}

export function isSignedBy(publicKey: Uint8Array, context: Context, signed: Uint8Array): boolean {
  try {
    return verifySignature(
      publicKey,
      message(context, signed.subarray(0, -SIGNATURE_BYTES)),
      signed.subarray(-SIGNATURE_BYTES),
    )
  } catch {
    return false
  }
}
