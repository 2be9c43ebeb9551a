/** AES-256-GCM on one chunk, for the workers' synchronous loops. */
import { createCipheriv, createDecipheriv } from 'node:crypto'
import { chunkCount, chunkNonce, GCM_TAG_BYTES, type Header } from '../format/object.ts'

/** Returns the ciphertext and its GCM tag, which are stored one after the other. */
export function sealChunk(
  key: Uint8Array,
  header: Header,
  index: number,
  plaintext: Uint8Array,
): [Buffer, Buffer] {
  const cipher = createCipheriv('aes-256-gcm', key, chunkNonce(index, chunkCount(header)))
  const ciphertext = cipher.update(plaintext)
  cipher.final()
  return [ciphertext, cipher.getAuthTag()]
}

/** Undefined if the tag does not fit. */
export function openChunk(
  key: Uint8Array,
  index: number,
  count: number,
  sealed: Uint8Array,
): Buffer | undefined {
  const decipher = createDecipheriv('aes-256-gcm', key, chunkNonce(index, count), {
    authTagLength: GCM_TAG_BYTES,
  })
  decipher.setAuthTag(sealed.subarray(-GCM_TAG_BYTES))
  const plaintext = decipher.update(sealed.subarray(0, -GCM_TAG_BYTES))
  try {
    decipher.final()
    return plaintext
  } catch {
    return undefined
  }
}
