/** The reader's side of a reply: sealing files on disk into one that only the owner opens. */
import { dirname, join, resolve } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import type { SentReply } from '../../shared/files.ts'
import { replyName } from '../../shared/page.ts'
import { walk } from '../files/survey.ts'
import { CHUNK_BYTES } from '../format/object.ts'
import type { OutgoingFile } from '../format/reply.ts'
import { attempt, ioError } from '../io/errors.ts'
import { makeFolder, removeTemporaryFiles, replaceFile } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { ownFolders, refuseInsideVault } from '../io/places.ts'
import { safeName, STRICTEST_RULES } from '../plaintext/names.ts'
import { forFs } from '../plaintext/stamp.ts'
import type { Found } from '../plaintext/table.ts'
import { replyOf } from '../read/bundles.ts'
import type { Copy } from '../read/copy.ts'
import type { Work } from '../work/work.ts'

function outgoing(file: Found): OutgoingFile {
  async function* read(): AsyncGenerator<Uint8Array> {
    const disk = forFs(file.disk)
    try {
      yield* fs.createReadStream(disk, { highWaterMark: 4 * CHUNK_BYTES })
      if (fs.statSync(disk).mtimeMs !== file.mtimeMs)
        throw new KeygroveError(
          'changed',
          `"${file.path}" changed while it was read; close it, and try again.`,
        )
    } catch (error) {
      throw ioError(error, `read ${disk}`)
    }
  }
  return { ...file, read }
}

/** It replaces no file, since an earlier reply may not have been accepted yet. If `out` is a folder, it goes into that. */
export async function writeReply(copy: Copy, work: Work, sources: string[], out: string): Promise<SentReply> {
  const { home, vaultId } = copy
  const isFolder =
    /[/\\]$/.test(out) ||
    attempt(`write ${out}`, () => fs.statSync(out, { throwIfNoEntry: false }))?.isDirectory()
  const user = home.keyring.get('reader', vaultId)?.newest?.user ?? ''
  const file = isFolder ? join(resolve(out), safeName(replyName(user), STRICTEST_RULES)) : resolve(out)
  refuseInsideVault(file, copy.path)
  if (fs.existsSync(file))
    throw new KeygroveError('exists', `${file} already exists; choose another name for this reply.`)
  const { scan } = await walk(work, {
    sources,
    options: { noClutter: true },
    ownFolders: ownFolders(copy.path, home.settings.profile),
  })
  const { size, pieces } = replyOf(home, vaultId, scan.files.map(outgoing))
  const count = work.phase('encrypt', 'bytes', size)
  try {
    makeFolder(dirname(file))
    removeTemporaryFiles(dirname(file))
    await replaceFile(file, async (append) => {
      for await (const piece of pieces) {
        work.stopIfCancelled()
        append(piece)
        count(piece.length)
      }
    })
  } catch (error) {
    throw ioError(error, `write ${file}`)
  }
  return { file, files: scan.files.map(({ path, size }) => ({ path, size })), skipped: scan.skipped }
}
