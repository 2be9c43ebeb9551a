import { argon2id } from 'hash-wasm'
import { type Kdf, passphraseBytes } from '../format/kdf.ts'

/** For the reader's page, and for a system on which no native addon loads. */
export function passphraseKey({ passphrase, kdf }: { passphrase: string; kdf: Kdf }): Promise<Uint8Array> {
  const { salt, memoryKiB: memorySize, passes: iterations } = kdf
  return argon2id({
    password: passphraseBytes(passphrase),
    salt,
    memorySize,
    iterations,
    parallelism: 1,
    hashLength: 32,
    outputType: 'binary',
  })
}
