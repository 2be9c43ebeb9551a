/** Reading an object. No chunk is handed out before it has been checked against the object's id. */
import { dirname, join } from 'node:path'
import { HASH_BYTES, sha256 } from '../format/bytes.ts'
import { hashInName, objectFile } from '../format/layout.ts'
import { objectFault, objectName, requireListed } from '../format/object-faults.ts'
import {
  chunkCount,
  chunkLength,
  chunkPosition,
  decodeHeader,
  GCM_TAG_BYTES,
  hashListPosition,
  type Header,
  HEADER_BYTES,
  objectId,
} from '../format/object.ts'
import { release, scratch } from '../io/buffers.ts'
import { openChunk } from '../io/cipher.ts'
import { ABSENT, attempt, ioError, systemCode } from '../io/errors.ts'
import { listFolder, readAt } from '../io/files.ts'
import { fs } from '../io/fs.ts'

const sealedBuffer = scratch()

/** One file that claims to be the object `id`. */
export class ObjectFile {
  readonly header: Header
  readonly headerBytes = Buffer.alloc(HEADER_BYTES)
  readonly hashList: Buffer
  readonly fileSize: number
  readonly #fd: number
  readonly #path: string
  readonly #id: string

  constructor(path: string, id: string) {
    this.#path = path
    this.#id = id
    try {
      // A pipe in the object's place must not hang the reader.
      this.#fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK)
    } catch (error) {
      if (!ABSENT.includes(systemCode(error))) throw ioError(error, `read ${path}`)
      throw objectFault(id, 'missing')
    }
    try {
      const stat = fs.fstatSync(this.#fd)
      if (!stat.isFile()) throw objectFault(id, 'folder')
      this.fileSize = stat.size
      this.header = decodeHeader(this.#read(this.headerBytes, 0), objectName(id))
      this.hashList = Buffer.allocUnsafe(chunkCount(this.header) * HASH_BYTES)
      this.#read(this.hashList, hashListPosition(this.header))
      if (objectId(this.headerBytes, this.hashList) !== id) throw objectFault(id, 'unsigned')
    } catch (error) {
      this.close()
      throw ioError(error, `read ${path}`)
    }
  }

  /** The encrypted chunk, in a buffer that the next call reuses. */
  sealed(index: number): Buffer {
    const into = sealedBuffer(chunkLength(this.header, index) + GCM_TAG_BYTES)
    requireListed(this.#id, this.hashList, index, sha256(this.#read(into, chunkPosition(this.header, index))))
    return into
  }

  close(): void {
    fs.closeSync(this.#fd)
  }

  #read(into: Buffer, position: number): Buffer {
    const count = attempt(`read ${this.#path}`, () => readAt(this.#fd, into, position))
    if (count < into.length) throw objectFault(this.#id, 'short')
    return into
  }
}

export function conflictedCopies(vault: string, id: string): string[] {
  const folder = dirname(join(vault, objectFile(id)))
  return attempt(`read ${folder}`, () => listFolder(folder))
    .filter((name) => name !== id && hashInName(name) === id)
    .map((name) => join(folder, name))
}

/** An object, read from a conflicted copy wherever its own file fails. */
export class ObjectReader {
  readonly #vault: string
  readonly #id: string
  #file: ObjectFile
  #copies: string[] | undefined
  #opened: { index: number; pieces: Buffer[] } | undefined

  constructor(vault: string, id: string) {
    this.#vault = vault
    this.#id = id
    try {
      this.#file = new ObjectFile(join(vault, objectFile(id)), id)
    } catch (error) {
      this.#file = this.#nextCopy(error)
    }
  }

  get file(): ObjectFile {
    return this.#file
  }

  sealed(index: number): Buffer {
    for (;;) {
      try {
        return this.#file.sealed(index)
      } catch (error) {
        const copy = this.#nextCopy(error)
        this.#file.close()
        this.#file = copy
      }
    }
  }

  /** Plaintext from `offset`: `length` bytes, or fewer if a piece of a chunk ends first. Valid until the next call. */
  slice(key: Uint8Array, offset: number, length: number): Buffer {
    const { header } = this.#file
    if (offset + length > header.length) throw objectFault(this.#id, 'small')
    const index = Math.floor(offset / header.chunkBytes)
    if (this.#opened?.index !== index) {
      this.#releaseChunk()
      const pieces = openChunk(key, index, chunkCount(header), this.sealed(index))
      if (!pieces) throw objectFault(this.#id, 'key')
      this.#opened = { index, pieces }
    }
    let start = offset - index * header.chunkBytes
    for (const piece of this.#opened.pieces) {
      if (start < piece.length) return piece.subarray(start, start + length)
      start -= piece.length
    }
    return Buffer.alloc(0)
  }

  read(key: Uint8Array, offset: number, into: Uint8Array): void {
    for (let done = 0; done < into.length;) {
      const slice = this.slice(key, offset + done, into.length - done)
      into.set(slice, done)
      done += slice.length
    }
  }

  close(): void {
    this.#releaseChunk()
    this.#file.close()
  }

  #releaseChunk(): void {
    this.#opened?.pieces.forEach(release)
    this.#opened = undefined
  }

  #nextCopy(firstError: unknown): ObjectFile {
    this.#copies ??= conflictedCopies(this.#vault, this.#id)
    for (let path; (path = this.#copies.shift());) {
      try {
        return new ObjectFile(path, this.#id)
      } catch {
        // The object's own fault is the one to report.
      }
    }
    throw firstError
  }
}

export function withObject<T>(vault: string, id: string, action: (reader: ObjectReader) => T): T {
  const reader = new ObjectReader(vault, id)
  try {
    return action(reader)
  } finally {
    reader.close()
  }
}
