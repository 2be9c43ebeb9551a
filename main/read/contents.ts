/** Reading any range of a file or of an earlier version, a few pieces ahead of the caller. */
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import type { FileOrVersion } from '../../shared/files.ts'
import { concat } from '../format/bytes.ts'
import { type Entry, extentsOf } from '../format/entry.ts'
import type { Part } from '../store/packs.ts'
import type { Reading } from './access.ts'
import type { Copy, Snapshot } from './copy.ts'
import { findVersions, historyPages } from './history.ts'
import { ownerOf } from './owner-guard.ts'
import { partMaker } from './parts.ts'
import { type Item, selectFile } from './select.ts'

const PIECE_BYTES = 2 * 1024 * 1024
const PIECES_AHEAD = 4

/** Contents, and the key that their packs' keys follow from. */
interface Located {
  entry: Entry
  key: Uint8Array
  snapshot: Snapshot
}

async function locate(copy: Copy, work: Reading, file: FileOrVersion): Promise<Located> {
  if (typeof file === 'string') {
    const { entry, catalog, snapshot } = await selectFile(copy, work, file)
    return { entry, key: catalog.key, snapshot }
  }
  const snapshot = await copy.current(work)
  const { historyKey } = ownerOf(copy, snapshot).keys
  const versions = (await historyPages(copy, work, snapshot)).flatMap((page) => page.items)
  return { entry: findVersions(versions, [file.version])[0]!, key: historyKey, snapshot }
}

export async function findEntry(copy: Copy, work: Reading, file: FileOrVersion): Promise<Entry> {
  return (await locate(copy, work, file)).entry
}

function* piecesOf(
  copy: Copy,
  { entry, key }: Omit<Located, 'snapshot'>,
  from: number,
  to: number,
): Generator<Part> {
  const makePart = partMaker(copy.vaultId)
  for (const extent of extentsOf(entry, from, to)) {
    const { pack, offset, length } = makePart(extent, key)
    for (let at = 0; at < length; at += PIECE_BYTES) {
      yield { pack, offset: offset + at, length: Math.min(PIECE_BYTES, length - at) }
    }
  }
}

async function* readPieces(copy: Copy, pieces: Iterable<Part>): AsyncGenerator<Uint8Array> {
  const ahead: Promise<Uint8Array>[] = []
  // Each piece is a call of its own, so a caller who stops reading does not hold up locking.
  const next = (): Promise<Uint8Array> => copy.home.call(undefined, () => ahead.shift()!)
  for (const part of pieces) {
    const reading = copy.home.call(undefined, (work) => work.run('readPack', { vault: copy.path, part }))
    reading.catch(() => undefined)
    if (ahead.push(reading) === PIECES_AHEAD) yield await next()
  }
  while (ahead.length > 0) yield await next()
}

export async function* readFile(
  copy: Copy,
  file: FileOrVersion,
  { offset = 0, length = Infinity }: { offset?: number; length?: number },
): AsyncGenerator<Uint8Array> {
  if (!Number.isInteger(offset) || offset < 0 || !(length >= 0) || Math.floor(length) !== length) {
    throw new KeygroveError('bad-input', 'An offset and a length are whole numbers of bytes, zero or more.')
  }
  const find = (): Promise<Located> => copy.home.call(undefined, (work) => locate(copy, work, file))
  let position = offset
  for (let item = await find(); ;) {
    try {
      const end = Math.min(item.entry.size, offset + length)
      for await (const piece of readPieces(copy, piecesOf(copy, item, position, end))) {
        position += piece.length
        yield piece
      }
      return
    } catch (error) {
      // A commit may have moved the contents to other packs since the file was found.
      const { snapshot, entry } = item
      const movedOn = (): Promise<boolean> =>
        copy.home.call(undefined, (work) => copy.hasMovedOn(work, snapshot))
      if (!hasCode(error, 'incomplete') || !(await movedOn())) throw error
      item = await find()
      if (position > offset && item.entry.contentId !== entry.contentId) {
        throw new KeygroveError(
          'changed',
          `The owner replaced "${entry.path}" while it was being read; read it again.`,
        )
      }
    }
  }
}

export async function joined(pieces: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const all: Uint8Array[] = []
  for await (const piece of pieces) all.push(piece)
  return concat(...all)
}

/** A file that was just selected, or its start, with no search for it. */
export function readItem(
  copy: Copy,
  { entry, catalog }: Item,
  length = entry.size,
): AsyncGenerator<Uint8Array> {
  return readPieces(copy, piecesOf(copy, { entry, key: catalog.key }, 0, Math.min(length, entry.size)))
}
