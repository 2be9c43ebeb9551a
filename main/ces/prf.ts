/** The two pseudorandom functions F of Section 3.3, from a 32-byte key and a tag to 32 bytes. */
import { ecb } from '@noble/ciphers/aes.js'
import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { randomBytes } from '@noble/hashes/utils.js'
import { KeygroveError } from '../../shared/errors.ts'
import type { PrfName } from '../../shared/policy.ts'

export type Prf = (key: Uint8Array, tag: Uint8Array) => Uint8Array

export const TAG_BYTES = 16
export const SECRET_BYTES = 32

/** A tag has 127 bits. The first bit of its 16 bytes is zero, and is the AES PRF's block counter. */
const COUNTER_BIT = 0x80

const FUNCTIONS: Record<PrfName, Prf> = {
  'hmac-sha256': (key, tag) => hmac(sha256, key, tag),
  'aes-256': (key, tag) => {
    const blocks = new Uint8Array(2 * TAG_BYTES)
    blocks.set(tag)
    blocks.set(tag, TAG_BYTES)
    blocks[TAG_BYTES]! |= COUNTER_BIT
    return ecb(key, { disablePadding: true }).encrypt(blocks)
  },
}

export function prfOf(name: PrfName): Prf {
  const prf = FUNCTIONS[name]
  return (key, tag) => {
    // AES would take a shorter key in silence, and two tags that differ in the counter bit share a block.
    if (key.length !== SECRET_BYTES) throw damaged(`A secret has ${key.length} bytes, not ${SECRET_BYTES}`)
    if (!isTag(tag)) throw damaged("A label's tag is not 127 bits long")
    return prf(key, tag)
  }
}

export function isTag(bytes: Uint8Array): boolean {
  return bytes.length === TAG_BYTES && (bytes[0]! & COUNTER_BIT) === 0
}

/** ℓ(x): the name of a label as the PRF sees it. */
export function newTag(): Uint8Array {
  const tag = randomBytes(TAG_BYTES)
  tag[0]! &= ~COUNTER_BIT
  return tag
}

export function newSecret(): Uint8Array {
  return randomBytes(SECRET_BYTES)
}

function damaged(cause: string): KeygroveError {
  return new KeygroveError('damaged', `${cause}, so the vault or bundle is damaged; use another copy.`)
}
