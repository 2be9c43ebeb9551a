import { KeygroveError } from '../../shared/errors.ts'
import { type Kdf, passphraseBytes } from '../format/kdf.ts'

export interface Stretching {
  passphrase: string
  kdf: Kdf
}

/** Runs on one of Node's own threads, so it needs no worker. Undefined where the addon does not load. */
export async function nativeKey({ passphrase, kdf }: Stretching): Promise<Uint8Array | undefined> {
  const { salt, memoryKiB: memoryCost, passes: timeCost } = kdf
  const bytes = passphraseBytes(passphrase)
  // No key was ever made of one, and WebAssembly's library refuses it in its own words.
  if (bytes.length === 0) throw new KeygroveError('wrong-passphrase', 'The passphrase is empty; try again.')
  const native = await import('@node-rs/argon2').catch(() => undefined)
  // The addon's default is Argon2id, version 0x13. Its own buffer cannot cross to another thread.
  return (
    native &&
    new Uint8Array(await native.hashRaw(bytes, { salt, memoryCost, timeCost, parallelism: 1, outputLen: 32 }))
  )
}

export async function passphraseKey(input: Stretching): Promise<Uint8Array> {
  return (await nativeKey(input)) ?? (await import('./argon2-wasm.ts')).passphraseKey(input)
}
