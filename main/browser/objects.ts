/** Reading objects with WebCrypto. No chunk is handed out before it has been checked against the object's id. */
import { HASH_BYTES } from '../format/bytes.ts'
import { objectFault, objectName, requireListed } from '../format/object-faults.ts'
import {
  chunkCount,
  chunkLength,
  chunkNonce,
  chunkPosition,
  decodeHeader,
  GCM_TAG_BYTES,
  hashListPosition,
  type Header,
  HEADER_BYTES,
  objectId,
} from '../format/object.ts'
import type { Ranges } from '../io/zip.ts'

/** One file that has been found to be the object `id`. */
export class ObjectInPage {
  readonly header: Header
  readonly #id: string
  readonly #file: Ranges
  readonly #hashList: Uint8Array
  /** Small files that follow each other share a chunk. */
  #last: { index: number; key: string; plaintext: Uint8Array } | undefined

  private constructor(id: string, file: Ranges, header: Header, hashList: Uint8Array) {
    this.#id = id
    this.#file = file
    this.header = header
    this.#hashList = hashList
  }

  static async open(id: string, file: Ranges): Promise<ObjectInPage> {
    const headerBytes = await exactly(id, file, 0, HEADER_BYTES)
    const header = decodeHeader(headerBytes, objectName(id))
    const hashList = await exactly(id, file, hashListPosition(header), chunkCount(header) * HASH_BYTES)
    if (objectId(headerBytes, hashList) !== id) throw objectFault(id, 'unsigned')
    return new ObjectInPage(id, file, header, hashList)
  }

  async read(key: Uint8Array, offset: number, length: number): Promise<Uint8Array> {
    const { chunkBytes } = this.header
    if (offset + length > this.header.length) throw objectFault(this.#id, 'small')
    const bytes = new Uint8Array(length)
    for (let done = 0; done < length;) {
      const chunk = await this.#chunk(key, Math.floor((offset + done) / chunkBytes))
      const part = chunk.subarray((offset + done) % chunkBytes).subarray(0, length - done)
      bytes.set(part, done)
      done += part.length
    }
    return bytes
  }

  async #chunk(key: Uint8Array, index: number): Promise<Uint8Array> {
    if (this.#last?.index === index && this.#last.key === String(key)) return this.#last.plaintext
    const [{ subtle }, { header }, id] = [crypto, this, this.#id]
    const sealed = await exactly(
      id,
      this.#file,
      chunkPosition(header, index),
      chunkLength(header, index) + GCM_TAG_BYTES,
    )
    requireListed(id, this.#hashList, index, new Uint8Array(await subtle.digest('SHA-256', sealed)))
    const imported = await subtle.importKey('raw', new Uint8Array(key), 'AES-GCM', false, ['decrypt'])
    const opened = await subtle
      .decrypt({ name: 'AES-GCM', iv: chunkNonce(index, chunkCount(header)) }, imported, sealed)
      .catch(() => Promise.reject(objectFault(id, 'key')))
    return (this.#last = { index, key: String(key), plaintext: new Uint8Array(opened) }).plaintext
  }
}

async function exactly(
  id: string,
  file: Ranges,
  offset: number,
  length: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = await file.read(offset, length)
  if (bytes.length < length) throw objectFault(id, 'short')
  return bytes
}
