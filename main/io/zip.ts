/** Zip files, read and written as streams. It also runs in the reader's page. */
import { configure, Reader, ZipReader, ZipWriter } from '@zip.js/zip.js/lib/zip-core-custom.js'
import { streamOf } from '../../shared/streams.ts'

configure({ useWebWorkers: false })

export interface ZipEntry {
  path: string
  mtimeMs: number
  /** Absent for a folder. */
  contents?: { size: number; pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array> }
}

/** Nothing is compressed. The stream is closed only if all of it was written. */
export async function writeZip(
  sink: WritableStream<Uint8Array>,
  entries: AsyncIterable<ZipEntry>,
): Promise<void> {
  const zip = new ZipWriter(sink, { level: 0 })
  for await (const { path, mtimeMs, contents } of entries) {
    const reader = contents && { size: contents.size, readable: streamOf(contents.pieces) }
    await zip.add(path, reader, { directory: !contents, lastModDate: new Date(mtimeMs) })
  }
  await zip.close()
}

export interface ZippedFile {
  path: string
  size: number
  /** It fails rather than give more than `size` bytes. */
  read(): Promise<Uint8Array<ArrayBuffer>>
}

/** A file of which any range can be read. The result is short where the file ends. */
export interface Ranges {
  size: number
  read(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>>
}

class RangeReader extends Reader<Ranges> {
  readonly #file: Ranges

  constructor(file: Ranges) {
    super(file)
    this.#file = file
    this.size = file.size
  }

  override readUint8Array(offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    return this.#file.read(offset, Math.max(0, Math.min(length, this.size - offset)))
  }
}

/** Undefined if the zip has more than `most` entries. */
export async function filesInZip(zip: Ranges, most: number): Promise<ZippedFile[] | undefined> {
  const files: ZippedFile[] = []
  let count = 0
  for await (const entry of new ZipReader(new RangeReader(zip)).getEntriesGenerator()) {
    if (++count > most) return undefined
    if (entry.directory) continue
    const size = entry.uncompressedSize
    async function read(): Promise<Uint8Array<ArrayBuffer>> {
      const bytes = new Uint8Array(size)
      let at = 0
      if (!entry.directory)
        await entry.getData(
          new WritableStream({
            write: (piece: Uint8Array) => void bytes.set(piece, (at += piece.length) - piece.length),
          }),
        )
      return bytes.subarray(0, at)
    }
    files.push({ path: entry.filename.replaceAll('\\', '/'), size, read })
  }
  return files
}

/** The first `most` files, as the zip describes them. Their names are only text, and may be anything. */
export async function listZip(
  zip: Ranges,
  most: number,
): Promise<{ path: string; size: number; mtimeMs: number }[]> {
  const files = []
  for await (const entry of new ZipReader(new RangeReader(zip), {
    filenameValidation: 'tolerant',
  }).getEntriesGenerator()) {
    const { directory, filename: path, uncompressedSize: size, lastModDate } = entry
    if (!directory && files.push({ path, size, mtimeMs: lastModDate?.getTime() ?? NaN }) === most) break
  }
  return files
}
