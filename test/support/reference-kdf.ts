import { argon2id } from '@noble/hashes/argon2.js'
import { type Kdf, passphraseBytes } from '../../main/format/kdf.ts'

/** With noble, which the product's two faster libraries are held against. */
export function passphraseKey(input: { passphrase: string; kdf: Kdf }): Uint8Array {
  const { memoryKiB, passes, salt } = input.kdf
  return argon2id(passphraseBytes(input.passphrase), salt, {
    m: memoryKiB,
    t: passes,
    p: 1,
    dkLen: 32,
  })
}
