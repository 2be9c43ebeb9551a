/** Reading source files into packs. A file counts only if its stamp after the read is the one before it. */
import { createHash } from 'node:crypto'
import { CHUNK_BYTES, type Sealing } from '../format/object.ts'
import { scratch } from '../io/buffers.ts'
import { causeOf } from '../io/errors.ts'
import { readAt } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { fromBytes, type Staged, stageObject } from '../store/object-writer.ts'
import { mapParts, type NewPack, packBuffer, type Part } from '../store/packs.ts'
import { forFs, isSameStamp, keepsChangeTimes, type Stamp, stampOf } from './stamp.ts'
import { type FileTable, fromTable, type SourceFile } from './table.ts'

/** Since the scan, a link or a pipe may have taken the file's place. */
const OPEN_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK
const chunkBuffer = scratch()

/** With `now`, the file changed and is worth another try. */
export class Unread {
  readonly reason: string
  readonly now: Stamp | undefined

  constructor(reason: string, now?: Stamp) {
    this.reason = reason
    this.now = now
  }
}

/** Throws nothing but Unread, so that a fault of the source is never taken for one of the vault. */
class OpenSourceFile {
  readonly #file: SourceFile
  readonly #fd: number

  constructor(file: SourceFile) {
    this.#file = file
    this.#fd = this.#guarded(() => fs.openSync(forFs(file.disk), OPEN_FLAGS))
  }

  read(into: Buffer, position: number): Buffer {
    if (this.#guarded(() => readAt(this.#fd, into, position)) < into.length) throw this.#changed()
    return into
  }

  confirm(): void {
    const stat = this.#guarded(() => fs.fstatSync(this.#fd))
    if (!isSameStamp(stampOf(stat, this.#file.ctimeMs !== 0), this.#file)) throw this.#changed()
    // Files that the kernel makes up, as under /proc, claim to be empty.
    if (stat.size === 0 && this.#guarded(() => readAt(this.#fd, Buffer.alloc(1), 0)) > 0)
      throw this.#changed()
  }

  close(): void {
    fs.closeSync(this.#fd)
  }

  #changed(): Unread {
    const stat = this.#guarded(() => fs.fstatSync(this.#fd))
    const now = stat.isFile() ? stampOf(stat, keepsChangeTimes(this.#file.disk)) : undefined
    return new Unread('it kept changing while it was read', now)
  }

  #guarded<T>(action: () => T): T {
    try {
      return action()
    } catch (error) {
      throw new Unread(`it cannot be read: ${causeOf(error)}`)
    }
  }
}

function withSource<T>(file: SourceFile, action: (source: OpenSourceFile) => T): T | Unread {
  let source: OpenSourceFile | undefined
  try {
    return action((source = new OpenSourceFile(file)))
  } catch (error) {
    if (error instanceof Unread) return error
    throw error
  } finally {
    source?.close()
  }
}

/** Small files, whole, into one shared pack. */
export async function packFiles(input: {
  vault: string
  sealing: Sealing
  files: FileTable
}): Promise<NewPack<Unread>> {
  const { vault, sealing } = input
  const files = fromTable(input.files)
  const buffer = packBuffer(files.reduce((total, file) => total + file.size, 0))
  let length = 0
  const places = files.map((file) =>
    withSource(file, (source) => {
      source.read(buffer.subarray(length, length + file.size), 0)
      source.confirm()
      return (length += file.size) - file.size
    }),
  )
  const staged = length > 0 ? await stageObject(vault, sealing, length, fromBytes(buffer)) : undefined
  return { staged, length, places }
}

/** One stretch of a large file into a pack of its own, a chunk at a time. */
export async function packSegment(input: {
  vault: string
  sealing: Sealing
  file: SourceFile
  position: number
  length: number
}): Promise<Staged | Unread> {
  const { vault, sealing, file, position, length } = input
  try {
    return await withSource(file, (source) =>
      stageObject(vault, sealing, length, (at, count) => {
        const chunk = source.read(chunkBuffer(count), position + at)
        if (at + count === length) source.confirm()
        return chunk
      }),
    )
  } catch (error) {
    if (error instanceof Unread) return error
    throw error
  }
}

/** Whether each stored part is what its file holds at `position`. Any doubt counts as a difference. */
export function compareFiles(input: {
  vault: string
  items: { file: SourceFile; position: number; part: Part }[]
}): boolean[] {
  return mapParts(input.vault, input.items, (reader, { file, position, part }) => {
    const outcome = withSource(file, (source) => {
      const failure = reader.stream(part, (piece, at) => {
        if (!piece.equals(source.read(chunkBuffer(piece.length), position + at)))
          throw new Unread('it differs')
      })
      source.confirm()
      return failure === undefined
    })
    return outcome === true
  })
}

/** The SHA-256 of each stretch of a file, or undefined where it cannot be read. */
export function digestFiles(input: {
  items: { file: SourceFile; position: number; length: number }[]
}): (string | undefined)[] {
  return input.items.map(({ file, position, length }) => {
    const outcome = withSource(file, (source) => {
      const hash = createHash('sha256')
      for (let at = 0; at < length; at += CHUNK_BYTES) {
        hash.update(source.read(chunkBuffer(Math.min(CHUNK_BYTES, length - at)), position + at))
      }
      source.confirm()
      return hash.digest('hex')
    })
    return outcome instanceof Unread ? undefined : outcome
  })
}
