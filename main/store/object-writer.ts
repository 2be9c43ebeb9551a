/** Writing an object under a temporary name. A commit later puts it in place. */
import { join } from 'node:path'
import { sha256 } from '../format/bytes.ts'
import { OBJECTS } from '../format/layout.ts'
import {
  chunkCount,
  chunkLength,
  chunkPosition,
  encodeHeader,
  hashListPosition,
  newHeader,
  objectId,
  objectSize,
  type Sealing,
} from '../format/object.ts'
import { release, scratch } from '../io/buffers.ts'
import { sealChunk } from '../io/cipher.ts'
import { stageFile, writeAllAt, writeAt } from '../io/files.ts'

const paddingBuffer = scratch()

export interface Staged {
  id: string
  size: number
  temporary: string
}

/** Returns exactly `count` bytes of plaintext from `position`. It is called in order, and before any await. */
export type Plaintext = (position: number, count: number) => Uint8Array

export function fromBytes(bytes: Uint8Array): Plaintext {
  return (position, count) => bytes.subarray(position, position + count)
}

export async function stageObject(
  vault: string,
  sealing: Sealing,
  length: number,
  plaintext: Plaintext,
): Promise<Staged> {
  const header = newHeader(sealing.kind, length, sealing.salt)
  const padded = (index: number): Uint8Array => {
    const position = index * header.chunkBytes
    const size = chunkLength(header, index)
    if (position + size <= length) return plaintext(position, size)
    const chunk = paddingBuffer(size).fill(0)
    if (position < length) chunk.set(plaintext(position, length - position))
    return chunk
  }
  const { path, value } = await stageFile(join(vault, OBJECTS), (fd) => {
    const headerBytes = encodeHeader(header)
    const hashes: Uint8Array[] = []
    writeAt(fd, headerBytes, 0)
    for (let index = 0; index < chunkCount(header); index++) {
      const sealed = sealChunk(sealing.key, header, index, padded(index))
      hashes.push(sha256(...sealed))
      writeAllAt(fd, sealed, chunkPosition(header, index))
      sealed.forEach(release)
    }
    const hashList = Buffer.concat(hashes)
    writeAt(fd, hashList, hashListPosition(header))
    return objectId(headerBytes, hashList)
  })
  return { id: value, size: objectSize(header), temporary: path }
}

/** Like Promise.all, but a failure waits for the others, so that none writes after the clean-up. */
export async function allEnded<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises)
  return Promise.all(promises)
}
