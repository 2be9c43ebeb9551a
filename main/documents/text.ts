/** Telling plain text from other bytes. */
import { isUtf8 } from '#primitives'
import { hasCode } from '../../shared/errors.ts'
import { extensionOf } from '../../shared/paths.ts'
import { decodeText } from '../input/text.ts'

/** Escape, form feed and the like occur in logs and old documents; these do not. */
const NOT_TEXT = /[\x01-\x06\x0e-\x19]/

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

/** What search can read of a file. `gap` completes "The file ...", where that is not all of it. */
export interface Words {
  text: string
  gap?: string
}

export const ONLY_START = 'is so long that only its start was searched'
export const OTHER_KIND = 'is of a kind that search cannot read'

export function plainText(name: string, bytes: Uint8Array, truncated = false): Words {
  const text = asText(bytes, truncated)
  if (text === null) return { text: '', gap: OTHER_KIND }
  // Its words are there, but cut up by formatting and with their accents in code.
  if (extensionOf(name) === '.rtf') return { text, gap: OTHER_KIND }
  return truncated ? { text, gap: ONLY_START } : { text }
}
