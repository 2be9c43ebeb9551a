import { KeygroveError } from '../../shared/errors.ts'
import { type Kdf, passphraseBytes } from '../format/kdf.ts'

/** The addon's default is Argon2id, version 0x13. */
export async function passphraseKey(input: { passphrase: string; kdf: Kdf }): Promise<Uint8Array> {
  const { salt, memoryKiB: memoryCost, passes: timeCost } = input.kdf
  const bytes = passphraseBytes(input.passphrase)
  // No key was ever made of one, and WebAssembly's library refuses it in its own words.
  if (bytes.length === 0) throw new KeygroveError('wrong-passphrase', 'The passphrase is empty; try again.')
  const native = await import('@node-rs/argon2').catch(() => undefined)
  // The addon's own buffer cannot cross to another thread.
  if (native)
    return new Uint8Array(
      native.hashRawSync(bytes, { salt, memoryCost, timeCost, parallelism: 1, outputLen: 32 }),
    )
  return (await import('./argon2-wasm.ts')).passphraseKey(input)
}
