/** AES-256-GCM on one chunk, for the workers' synchronous loops. */
import { type Cipheriv, createCipheriv, createDecipheriv, type Decipheriv } from 'node:crypto'
import { chunkCount, chunkNonce, GCM_TAG_BYTES, type Header } from '../format/object.ts'

const TAIL_BYTES = 256

/**
 * Node copies each result into a block beside the first. Where the length is a multiple of 4 KiB, AMD's processors
 * take as long over that copy as over AES, so the tail goes through by itself.
 */
function inPieces(cipher: Cipheriv | Decipheriv, bytes: Uint8Array): Buffer[] {
  if (bytes.length % 4096 > 0) return [cipher.update(bytes)]
  return [cipher.update(bytes.subarray(0, -TAIL_BYTES)), cipher.update(bytes.subarray(-TAIL_BYTES))]
}

/** Returns the ciphertext in pieces, and then its GCM tag. */
export function sealChunk(key: Uint8Array, header: Header, index: number, plaintext: Uint8Array): Buffer[] {
  const cipher = createCipheriv('aes-256-gcm', key, chunkNonce(index, chunkCount(header)))
  const pieces = inPieces(cipher, plaintext)
  cipher.final()
  return [...pieces, cipher.getAuthTag()]
}

/** The plaintext in pieces. Undefined if the tag does not fit. */
export function openChunk(
  key: Uint8Array,
  index: number,
  count: number,
  sealed: Uint8Array,
): Buffer[] | undefined {
  const decipher = createDecipheriv('aes-256-gcm', key, chunkNonce(index, count), {
    authTagLength: GCM_TAG_BYTES,
  })
  decipher.setAuthTag(sealed.subarray(-GCM_TAG_BYTES))
  const pieces = inPieces(decipher, sealed.subarray(0, -GCM_TAG_BYTES))
  try {
    decipher.final()
    return pieces
  } catch {
    return undefined
  }
}
