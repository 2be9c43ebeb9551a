/** A user's bundle: signed by the owner, then sealed under the user's passphrase. */
import { KeygroveError } from '../../shared/errors.ts'
import { POLICY_LIMITS } from '../../shared/policy.ts'
import { armour, dearmour } from './armour.ts'
import { ByteReader, ByteWriter, checkVersion, concat, HASH_BYTES, readTag } from './bytes.ts'
import { type Kdf, readKdf, writeKdf } from './kdf.ts'
import { MAX_GENERATION } from './root.ts'
import { seal, unseal } from './sealed.ts'
import {
  appendSignature,
  isSignedBy,
  type OwnerKeys,
  PUBLIC_KEY_BYTES,
  SIGNATURE_BYTES,
  vaultIdOf,
} from './signature.ts'

const MAGIC = 'KGBN'
/** Version 2 adds the personal key. */
const VERSION = 2
const HEADER_BYTES = 42
const WHAT = 'This bundle'
const MAX_NAME_BYTES = POLICY_LIMITS.nameLength * 4
export const PASSPHRASE_ID_BYTES = 16
/** Of the file, leaving room for the largest bundle re-saved as UTF-16 inside a mail. */
export const MAX_BUNDLE_BYTES = 8 * 1024 * 1024

/** What a bundle gives, and a renewal gives anew. */
export interface Grant {
  vaultName: string
  userId: string
  user: string
  /** The generation of the last key change before the export. */
  keyGeneration: number
  anchors: { tag: string; secret: string }[]
}

export interface Bundle extends Grant {
  vaultId: string
  personalKey?: string
}

export function writeGrant(writer: ByteWriter, grant: Grant): ByteWriter {
  writer.varint(grant.keyGeneration).text(grant.vaultName).text(grant.userId).text(grant.user)
  return writer.list(grant.anchors, (anchor) => writer.hex(anchor.tag).hex(anchor.secret))
}

export function readGrant(reader: ByteReader): Grant {
  return {
    keyGeneration: reader.varint(MAX_GENERATION),
    vaultName: reader.text(MAX_NAME_BYTES),
    userId: reader.text(MAX_NAME_BYTES),
    user: reader.text(MAX_NAME_BYTES),
    anchors: reader.list(POLICY_LIMITS.labels, () => ({ tag: readTag(reader), secret: reader.hex(32) })),
  }
}

export interface BundleHeader {
  kdf: Kdf
  /** Random, and the same across renewals, so that a keyring finds the passphrase that it remembers. */
  passphraseId: string
}

export interface SealedBundle extends BundleHeader {
  bytes: Uint8Array
}

/** `key` is the passphrase's key under `header.kdf`. */
export function sealBundle(bundle: Bundle, keys: OwnerKeys, header: BundleHeader, key: Uint8Array): string {
  const body = writeGrant(new ByteWriter().hex(bundle.vaultId).bytes(keys.publicKey), bundle).hex(
    bundle.personalKey ?? '',
  )
  const clear = writeKdf(new ByteWriter().magic(MAGIC).u8(bundle.personalKey ? VERSION : 1), header.kdf)
    .hex(header.passphraseId)
    .finish()
  return armour(concat(clear, seal(key, clear, appendSignature(keys, 'bundle', body.finish()))))
}

export function parseBundle(text: string, newest = VERSION): SealedBundle {
  const bytes = dearmour(text)
  const reader = new ByteReader(bytes, WHAT)
  reader.magic(MAGIC)
  checkVersion(WHAT, reader.u8(), newest)
  return { kdf: readKdf(reader), passphraseId: reader.hex(PASSPHRASE_ID_BYTES), bytes }
}

/** The armour's checksum has ruled out damage, so a seal that does not open means a wrong passphrase. */
export function openBundle(sealed: SealedBundle, key: Uint8Array): Bundle {
  const signed = unseal(key, sealed.bytes.subarray(0, HEADER_BYTES), sealed.bytes.subarray(HEADER_BYTES))
  if (!signed) {
    throw new KeygroveError(
      'wrong-passphrase',
      "Those are not this bundle's seven words; check the ones that the owner sent you.",
    )
  }
  const reader = new ByteReader(signed, WHAT)
  const vaultId = reader.hex(HASH_BYTES)
  const publicKey = reader.bytes(PUBLIC_KEY_BYTES)
  if (vaultIdOf(publicKey) !== vaultId || !isSignedBy(publicKey, 'bundle', signed)) {
    reader.fail("its signature is not the vault owner's")
  }
  const bundle = {
    vaultId,
    ...readGrant(reader),
    ...(sealed.bytes[MAGIC.length]! > 1 && { personalKey: reader.hex(32) }),
  }
  reader.bytes(SIGNATURE_BYTES)
  reader.end()
  return bundle
}
