/** AES-256-GCM on one chunk, for the workers' synchronous loops. */
import { createCipheriv, createDecipheriv } from 'node:crypto'
import { chunkCount, chunkNonce, GCM_TAG_BYTES, type Header } from '../format/object.ts'

/** Node copies each result once more, which is quicker while it is in the processor's cache. */
const PIECE_BYTES = Number(process.env.PIECE) * 1024

function inPieces(bytes: Uint8Array, update: (piece: Uint8Array) => Buffer): Buffer[] {
  const pieces: Buffer[] = []
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) pieces.push(update(bytes.subarray(at, at + PIECE_BYTES)))
  return pieces
}

/** Returns the ciphertext in pieces, and then its GCM tag. */
export function sealChunk(key: Uint8Array, header: Header, index: number, plaintext: Uint8Array): Buffer[] {
  const cipher = createCipheriv('aes-256-gcm', key, chunkNonce(index, chunkCount(header)))
  const pieces = inPieces(plaintext, (piece) => cipher.update(piece))
  cipher.final()
  return [...pieces, cipher.getAuthTag()]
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
