/** How a file is shown. Anything that is not of a listed media type is plain text or nothing, HTML included. */
import { isUtf8 } from '#primitives'
import { hasCode } from '../../shared/errors.ts'
import type { FileOrVersion, PreviewKind } from '../../shared/files.ts'
import { decodeText } from '../input/text.ts'
import { describeFile, readBytes } from './contents.ts'
import type { Copy } from './copy.ts'
import { mediaTypeOf } from './media-types.ts'

export const TEXT_BYTES = 256 * 1024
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

export async function previewOf(copy: Copy, file: FileOrVersion): Promise<PreviewKind> {
  const { path, size } = await copy.home.call(undefined, (work) => describeFile(copy, work, file))
  const media = size > 0 && mediaTypeOf(path)
  // For media too: a player cannot say that a pack is damaged or missing, and this can.
  const start = await readBytes(copy, file, { length: TEXT_BYTES })
  if (media) return { ...media, size }
  const truncated = size > TEXT_BYTES
  const text = asText(start, truncated)
  return text === null ? { kind: 'none' } : { kind: 'text', text, truncated }
}
