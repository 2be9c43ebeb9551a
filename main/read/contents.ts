/** Reading any range of a file, a few pieces ahead of the caller. */
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import { extentsOf } from '../format/catalog.ts'
import type { Part } from '../store/packs.ts'
import type { Copy } from './copy.ts'
import { partMaker } from './parts.ts'
import { type Item, selectFile } from './select.ts'

const PIECE_BYTES = 2 * 1024 * 1024
const PIECES_AHEAD = 4

function* piecesOf(copy: Copy, { entry, catalog }: Item, from: number, to: number): Generator<Part> {
  const makePart = partMaker(copy.vaultId)
  for (const extent of extentsOf(entry, from, to)) {
    const { pack, offset, length } = makePart(extent, catalog.key)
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
  path: string,
  { offset = 0, length = Infinity }: { offset?: number; length?: number },
): AsyncGenerator<Uint8Array> {
  if (!Number.isInteger(offset) || offset < 0 || !(length >= 0) || Math.floor(length) !== length) {
    throw new KeygroveError('bad-input', 'An offset and a length are whole numbers of bytes, zero or more.')
  }
  const find = (): ReturnType<typeof selectFile> =>
    copy.home.call(undefined, (work) => selectFile(copy, work, path))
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
          `The owner replaced "${path}" while it was being read; read it again.`,
        )
      }
    }
  }
}
