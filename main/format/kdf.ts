/** The inputs of Argon2id, which turns a passphrase into a key. */
import { type ByteReader, type ByteWriter, randomBytes, toUtf8 } from './bytes.ts'

export interface KdfCost {
  memoryKiB: number
  passes: number
}

export interface Kdf extends KdfCost {
  salt: Uint8Array
}

export const DEFAULT_COST: KdfCost = { memoryKiB: 64 * 1024, passes: 3 }
const MAX_COST: KdfCost = { memoryKiB: 256 * 1024, passes: 8 }
const SALT_BYTES = 16

export function newKdf(cost: KdfCost): Kdf {
  return { memoryKiB: cost.memoryKiB, passes: cost.passes, salt: randomBytes(SALT_BYTES) }
}

export function writeKdf(writer: ByteWriter, kdf: Kdf): ByteWriter {
  return writer.u32(kdf.memoryKiB).u8(kdf.passes).bytes(kdf.salt)
}

/** The cost comes from a file, so it is capped before it is paid. */
export function readKdf(reader: ByteReader): Kdf {
  const [memoryKiB, passes] = [reader.u32(), reader.u8()]
  if (memoryKiB < 8 || memoryKiB > MAX_COST.memoryKiB || passes < 1 || passes > MAX_COST.passes) {
    reader.fail('its key-derivation cost is outside the limits')
  }
  return { memoryKiB, passes, salt: reader.bytes(SALT_BYTES) }
}

/** Outer spaces do not count, since a passphrase file gains or loses them unseen. */
export function passphraseBytes(passphrase: string): Uint8Array {
  return toUtf8(passphrase.normalize('NFKC').trim())
}
