/** How a file is shown. What is neither a listed medium nor a document is plain text or nothing, HTML included. */
import type { ShownDocument } from '../../shared/documents.ts'
import { KeygroveError } from '../../shared/errors.ts'
import type { PreviewKind, Viewable } from '../../shared/files.ts'
import { grouped } from '../../shared/wording.ts'
import { documentKindOf, malformed, overLimit, Unreadable } from '../documents/kinds.ts'
import { asText } from '../documents/text.ts'
import type { Reading } from './access.ts'
import { joined } from './contents.ts'
import { mediaTypeOf } from './media-types.ts'
import { explained, requireWithinLimit, type Viewer } from './viewer.ts'

export const TEXT_BYTES = 256 * 1024
const CSV_BYTES = 4 * 1024 * 1024
const MOST_ZIPPED = 10_000
const MAX_ZIP_LIST_BYTES = 64 * 1024 * 1024

/** Only the list at the zip's end is read, so its size does not matter, and nothing is unpacked. */
async function zipListing(viewer: Viewer, file: Viewable, size: number): Promise<ShownDocument> {
  const { listZip } = await import('../io/zip.ts')
  async function read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    if (length > MAX_ZIP_LIST_BYTES)
      throw overLimit('has a list of files that is longer than the limit of 64 MiB')
    if (offset < 0) throw new Error('before the start')
    return (await joined(viewer.read(file, { offset, length }))) as Uint8Array<ArrayBuffer>
  }
  const files = await listZip({ size, read }, MOST_ZIPPED + 1).catch((error: unknown) => {
    const isOurs =
      error instanceof Unreadable || (error instanceof KeygroveError && error.code !== 'bad-input')
    throw isOurs ? error : malformed()
  })
  const note = files.length > MOST_ZIPPED && {
    note: `Only the first ${grouped(MOST_ZIPPED)} files are listed.`,
  }
  return { kind: 'zip', files: files.slice(0, MOST_ZIPPED), ...note }
}

export async function previewOf(viewer: Viewer, work: Reading, file: Viewable): Promise<PreviewKind> {
  const { path: name, size } = await viewer.describe(work, file)
  const read = (length: number): Promise<Uint8Array> => joined(viewer.read(file, { length }))
  // For media too: a player cannot say that a pack is damaged or missing, and this can.
  const start = await read(TEXT_BYTES)
  const [media, kind] = size > 0 ? [mediaTypeOf(name), documentKindOf(name)] : []
  if (media) return { ...media, size }
  const text = asText(start, size > TEXT_BYTES)
  try {
    if (kind === 'zip') return await zipListing(viewer, file, size)
    const length = kind === 'delimited' ? Math.min(size, CSV_BYTES) : size
    if (kind) requireWithinLimit(length)
    if (kind)
      return await viewer.parse(work, {
        want: 'show',
        name,
        bytes: await read(length),
        truncated: length < size,
      })
  } catch (error) {
    // A table or a mail that does not parse may still be readable as it stands.
    const isText = (kind === 'delimited' || kind === 'mail') && text !== null
    if (!(isText && error instanceof Unreadable && !error.isOverLimit)) explained(error)
  }
  return text === null ? { kind: 'none' } : { kind: 'text', text, truncated: size > TEXT_BYTES }
}
