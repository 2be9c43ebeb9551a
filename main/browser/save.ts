/** Saving from the page: one file as it is, or several as a zip. */
import { hasCode } from '../../shared/errors.ts'
import type { ExtractResult } from '../../shared/files.ts'
import { sum } from '../../shared/lists.ts'
import { joinPath } from '../../shared/paths.ts'
import { streamOf } from '../../shared/streams.ts'
import { asReason } from '../../shared/wording.ts'
import { MAX_PLAINTEXT } from '../format/object.ts'
import { writeZip, type ZipEntry } from '../io/zip.ts'
import { STRICTEST_RULES } from '../plaintext/names.ts'
import type { Reading } from '../read/access.ts'
import { readItem } from '../read/contents.ts'
import type { Copy } from '../read/copy.ts'
import { lostNames, planExtraction } from '../read/extract-plan.ts'
import { type Item, select, selectFile } from '../read/select.ts'

export async function* watched(
  work: Reading,
  pieces: AsyncIterable<Uint8Array>,
  count: (bytes: number) => void,
): AsyncGenerator<Uint8Array> {
  for await (const piece of pieces) {
    work.stopIfCancelled()
    count(piece.length)
    yield piece
  }
}

export async function saveFile(
  copy: Copy,
  work: Reading,
  path: string,
  sink: WritableStream<Uint8Array>,
): Promise<ExtractResult> {
  const item = await selectFile(copy, work, path)
  const { size } = item.entry
  await streamOf(watched(work, readItem(copy, item), work.phase('extract', 'bytes', size))).pipeTo(sink)
  return { extracted: 1, bytes: size, skipped: [], renamed: [], damaged: 0 }
}

/** Names are made safe for any system. A damaged file is left out and named, unless it is too large to try first. */
export async function saveZip(
  copy: Copy,
  work: Reading,
  paths: string[],
  base: string,
  sink: WritableStream<Uint8Array>,
): Promise<ExtractResult> {
  const { snapshot, items } = await select(copy, work, paths.length > 0 ? paths : [base])
  const { folders, renamed } = await planExtraction(work, items, base, STRICTEST_RULES)
  const lost = lostNames(snapshot)
  const result: ExtractResult = { extracted: 0, bytes: 0, skipped: lost, renamed, damaged: lost.length }
  const count = work.phase(
    'extract',
    'bytes',
    sum(items, ({ entry }) => entry.size),
  )

  async function piecesOf(item: Item): Promise<AsyncIterable<Uint8Array> | Uint8Array[] | undefined> {
    const pieces = watched(work, readItem(copy, item), count)
    if (item.entry.size > MAX_PLAINTEXT) return pieces
    const whole: Uint8Array[] = []
    try {
      for await (const piece of pieces) whole.push(piece)
      return whole
    } catch (error) {
      if (!hasCode(error, 'damaged', 'incomplete')) throw error
      result.skipped.push({ path: item.entry.path, reason: asReason(error.message) })
      result.damaged++
      return undefined
    }
  }
  async function* entries(): AsyncGenerator<ZipEntry> {
    for (const { target, own, files, fileNames } of folders) {
      if (target !== '') yield { path: `${target}/`, mtimeMs: own?.entry.mtimeMs ?? Date.now() }
      for (const [at, item] of files.entries()) {
        const [{ size, mtimeMs }, pieces] = [item.entry, await piecesOf(item)]
        if (!pieces) continue
        yield { path: joinPath(target, fileNames[at]!), mtimeMs, contents: { size, pieces } }
        result.extracted++
        result.bytes += size
        await work.breathe()
      }
    }
  }
  await writeZip(sink, entries())
  return result
}
