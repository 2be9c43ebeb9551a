/** The start of a file, as bytes and as text. */
import { isUtf8 } from 'node:buffer'
import { buffer } from 'node:stream/consumers'
import type { Vault } from '../../../main/engine/api.ts'
import { decodeText } from '../../../main/engine/input.ts'
import { hasCode } from '../../../shared/errors.ts'
import type { FileOrVersion } from '../../../shared/files.ts'

/** Escape, form feed and the like occur in logs and old documents; these do not. */
const NOT_TEXT = /[\x01-\x06\x0e-\x19]/

export function readStart(vault: Vault, file: FileOrVersion, length: number): Promise<Buffer> {
  return buffer(vault.read(file, { length }))
}

/** Null for what is not text. `truncated` bytes may end in the middle of a character. */
export function asText(bytes: Uint8Array, truncated: boolean): string | null {
  const less = (count: number): Uint8Array => bytes.subarray(0, bytes.length - count)
  const readings = truncated ? [...[0, 1, 2, 3].map(less).filter(isUtf8), bytes, less(2)] : [bytes]
  for (const reading of readings) {
    try {
      const text = decodeText(reading, 'file')
      return NOT_TEXT.test(text) ? null : text
    } catch (error) {
      if (!hasCode(error, 'bad-input')) throw error
    }
  }
  return null
}
