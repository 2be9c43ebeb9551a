/** Checking and copying whole objects, which needs no key. */
import { join } from 'node:path'
import { objectFile, OBJECTS } from '../format/layout.ts'
import { chunkCount, chunkPosition, hashListPosition, objectSize } from '../format/object.ts'
import { errorOf, type Failure, ioError, isWithheld, systemCode, UNREADABLE } from '../io/errors.ts'
import { stageFile, writeAt } from '../io/files.ts'
import { conflictedCopies, ObjectFile, type ObjectReader, withObject } from './object-reader.ts'
import { allEnded, type Staged } from './object-writer.ts'
import { placeObjects } from './publish.ts'

export interface ObjectFault extends Failure {
  id: string
  /** Ranges of plaintext that cannot be read. Empty when only the file is wrong, not what it yields. */
  lost: [number, number][]
  /** The file may be whole, and a repair must never drop it as lost. */
  isWithheld?: boolean
}

function faultOf(error: unknown, path: string): Omit<ObjectFault, 'id' | 'lost'> {
  const ours = ioError(error, `read ${path}`)
  if (ours.code === 'io' && !isWithheld(ours) && !UNREADABLE.includes(systemCode(ours.cause))) throw ours
  return { code: ours.code, message: ours.message, isWithheld: isWithheld(ours) }
}

function checkFile(path: string, id: string): ObjectFault | undefined {
  let file: ObjectFile
  try {
    file = new ObjectFile(path, id)
  } catch (error) {
    return { id, ...faultOf(error, path), lost: [[0, Infinity]] }
  }
  let fault: ObjectFault | undefined
  const { header } = file
  try {
    for (let index = 0; index < chunkCount(header); index++) {
      try {
        file.sealed(index)
      } catch (error) {
        fault ??= { id, ...faultOf(error, path), lost: [] }
        fault.lost.push([index * header.chunkBytes, (index + 1) * header.chunkBytes])
      }
    }
  } finally {
    file.close()
  }
  if (fault || file.fileSize === objectSize(header)) return fault
  return { id, code: 'damaged', message: 'It has extra bytes at its end.', lost: [] }
}

/** Nothing is lost if each chunk is whole in some file. Otherwise the best single file decides. */
function lostAcross(losses: ObjectFault['lost'][]): ObjectFault['lost'] {
  const isLostInAll = ([start]: [number, number]): boolean =>
    losses.every((lost) => lost.some(([from, to]) => from <= start && start < to))
  if (!losses.flat().some(isLostInAll)) return []
  const extent = (lost: ObjectFault['lost']): number => lost.reduce((all, [from, to]) => all + to - from, 0)
  return losses.reduce((best, lost) => (extent(lost) < extent(best) ? lost : best))
}

export function checkObjects({ vault, ids }: { vault: string; ids: string[] }): ObjectFault[] {
  return ids.flatMap((id) => {
    const fault = checkFile(join(vault, objectFile(id)), id)
    if (!fault || fault.isWithheld) return fault ?? []
    const inCopies = conflictedCopies(vault, id).map((path) => checkFile(path, id)?.lost ?? [])
    return [{ ...fault, lost: lostAcross([fault.lost, ...inCopies]) }]
  })
}

/** A reader that has moved on to a conflicted copy never turns back, but a new one tries every file. */
function anyChunk(reader: ObjectReader, vault: string, id: string, index: number): Buffer {
  try {
    return reader.sealed(index)
  } catch {
    return withObject(vault, id, (fresh) => fresh.sealed(index))
  }
}

async function stageCopy(source: string, target: string, id: string): Promise<Staged> {
  const { path, value } = await stageFile(join(target, OBJECTS), (fd) =>
    withObject(source, id, (reader) => {
      const { header, headerBytes, hashList } = reader.file
      writeAt(fd, headerBytes, 0)
      for (let index = 0; index < chunkCount(header); index++) {
        writeAt(fd, anyChunk(reader, source, id, index), chunkPosition(header, index))
      }
      writeAt(fd, hashList, hashListPosition(header))
      return objectSize(header)
    }),
  )
  return { id, size: value, temporary: path }
}

/** The whole of an object as it is stored, with every chunk checked. */
export function readObject({ vault, id }: { vault: string; id: string }): Uint8Array {
  return withObject(vault, id, (reader) => {
    const { header, headerBytes, hashList } = reader.file
    const bytes = new Uint8Array(objectSize(header))
    bytes.set(headerBytes)
    for (let index = 0; index < chunkCount(header); index++)
      bytes.set(anyChunk(reader, vault, id, index), chunkPosition(header, index))
    bytes.set(hashList, hashListPosition(header))
    return bytes
  })
}

/** Every chunk is checked on the way, so damage never spreads to a copy. */
export async function copyObjects(input: { source: string; vault: string; ids: string[] }): Promise<void> {
  const { source, vault, ids } = input
  placeObjects({ vault, staged: await allEnded(ids.map((id) => stageCopy(source, vault, id))) })
}

/** Rewrites an object whose contents can all still be read. */
export async function mendObject({ vault, id }: { vault: string; id: string }): Promise<void> {
  await copyObjects({ source: vault, vault, ids: [id] })
  const fault = checkFile(join(vault, objectFile(id)), id)
  if (fault) throw errorOf(fault)
}
