/** Reading file contents out of packs, and moving them into new ones. */
import { createHash } from 'node:crypto'
import type { Sealing } from '../format/object.ts'
import { scratch } from '../io/buffers.ts'
import { type Failure, failureOf } from '../io/errors.ts'
import { ObjectReader, withObject } from './object-reader.ts'
import { fromBytes, type Staged, stageObject } from './object-writer.ts'

export const packBuffer = scratch()

export interface KeyedPack {
  id: string
  key: Uint8Array
  /** Where it lies, if that is not the vault. */
  folder?: string
}

/** A run of bytes in a pack. */
export interface Part {
  pack: KeyedPack
  offset: number
  length: number
}

/** Reads parts, keeping the last pack open, since neighbours mostly share a pack and a chunk. */
export class PartReader {
  readonly #vault: string
  #open: { id: string; reader: ObjectReader } | undefined

  constructor(vault: string) {
    this.#vault = vault
  }

  /**
   * Gives `take` the part piece by piece, with each piece's place in the part.
   * A fault of the vault is returned; an error from `take` is thrown.
   */
  stream(part: Part, take: (piece: Buffer, at: number) => void): Failure | undefined {
    for (let at = 0; at < part.length;) {
      let piece: Buffer
      try {
        piece = this.#reader(part.pack).slice(part.pack.key, part.offset + at, part.length - at)
      } catch (error) {
        return failureOf(error, `read the vault ${this.#vault}`)
      }
      take(piece, at)
      at += piece.length
    }
    return undefined
  }

  close(): void {
    this.#open?.reader.close()
    this.#open = undefined
  }

  #reader({ id, folder }: KeyedPack): ObjectReader {
    if (this.#open?.id !== id) {
      this.close()
      this.#open = { id, reader: new ObjectReader(folder ?? this.#vault, id) }
    }
    return this.#open.reader
  }
}

export function mapParts<T, R>(vault: string, items: T[], use: (reader: PartReader, item: T) => R): R[] {
  const reader = new PartReader(vault)
  try {
    return items.map((item) => use(reader, item))
  } finally {
    reader.close()
  }
}

export function readPack({ vault, part }: { vault: string; part: Part }): Uint8Array {
  const bytes = new Uint8Array(part.length)
  withObject(part.pack.folder ?? vault, part.pack.id, (reader) =>
    reader.read(part.pack.key, part.offset, bytes),
  )
  return bytes
}

/** The SHA-256 of each part, or undefined where it cannot be read. */
export function digestParts({ vault, parts }: { vault: string; parts: Part[] }): (string | undefined)[] {
  return mapParts(vault, parts, (reader, part) => {
    const hash = createHash('sha256')
    return reader.stream(part, (piece) => hash.update(piece)) ? undefined : hash.digest('hex')
  })
}

export interface NewPack<Refusal> {
  /** Absent when nothing went in. */
  staged: Staged | undefined
  length: number
  /** For each item, its offset in the new pack, or why it is not there. */
  places: (number | Refusal)[]
}

export async function repackParts(input: {
  vault: string
  sealing: Sealing
  parts: Part[]
}): Promise<NewPack<Failure>> {
  const { vault, sealing, parts } = input
  const buffer = packBuffer(parts.reduce((total, part) => total + part.length, 0))
  let length = 0
  const places = mapParts(vault, parts, (reader, part) => {
    const start = length
    const failure = reader.stream(part, (piece, at) => buffer.set(piece, start + at))
    if (!failure) length += part.length
    return failure ?? start
  })
  const staged = length > 0 ? await stageObject(vault, sealing, length, fromBytes(buffer)) : undefined
  return { staged, length, places }
}
