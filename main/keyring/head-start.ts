/** Argon2 is most of a short command's time, so it starts before the engine has loaded. */
import { areEqual } from '../format/bytes.ts'
import { isStream } from '../input/read.ts'
import { readSecretFile } from '../input/secret.ts'
import { nativeKey, type Stretching } from './argon2.ts'
import { kdfOf, sealedProfileKey } from './profile-key.ts'

let begun: (Stretching & { key: Promise<Uint8Array | undefined> }) | undefined

/** Says nothing of any fault: unlocking meets it again, and names it in its turn. */
export function beginUnlocking(profile: string, passphraseFile: string): void {
  try {
    // A pipe or an inherited descriptor can be read only once.
    const stored =
      !isStream(passphraseFile) && !/\/fd\/\d+$/.test(passphraseFile) && sealedProfileKey(profile)
    if (!stored) return
    const input = { passphrase: readSecretFile(passphraseFile, 'file'), kdf: kdfOf(profile, stored) }
    begun = { ...input, key: nativeKey(input).catch(() => undefined) }
  } catch {
    begun = undefined
  }
}

/** The key that was begun, once, and only if it is of the same input. */
export async function begunKey({ passphrase, kdf }: Stretching): Promise<Uint8Array | undefined> {
  const early = begun
  begun = undefined
  const isSame =
    early?.passphrase === passphrase &&
    areEqual(early.kdf.salt, kdf.salt) &&
    early.kdf.memoryKiB === kdf.memoryKiB &&
    early.kdf.passes === kdf.passes
  return isSame ? early.key : undefined
}
