/** Getting bytes out of the page: as a download, or streamed into a file where the browser can. */
import { type Picked, safeName, STRICTEST_RULES } from '../../main/engine/browser.ts'
import { plural } from '../../renderer/lib/format.ts'
import { showSummary, toast } from '../../renderer/lib/messages.ts'
import { runTask } from '../../renderer/lib/tasks.ts'
import { named, outermost, trailOf } from '../../renderer/screens/files/paths.ts'
import { NEXT_STEP } from '../../renderer/screens/replies/ReplyDialog.tsx'
import { KeygroveError } from '../../shared/errors.ts'
import type { BrowseRow, Viewable } from '../../shared/files.ts'
import { sum } from '../../shared/lists.ts'
import { replyName } from '../../shared/page.ts'
import { folderOf } from '../../shared/paths.ts'
import { streamOf } from '../../shared/streams.ts'
import { sized } from '../../shared/wording.ts'
import { asTask, openVault } from './bridge.ts'

/** A download is put together in memory. Above the first size a stream is better, and above the second the only way. */
const [STREAM_FROM, MAX_DOWNLOAD_BYTES] = [100_000_000, 1_000_000_000]
/** The browser reads a download some time after the click. */
const DOWNLOAD_KEPT_MS = 60_000

type Sink = WritableStream<Uint8Array>
declare const showSaveFilePicker:
  undefined | ((options: { suggestedName: string }) => Promise<FileSystemFileHandle>)

function download(name: string): Sink {
  const pieces: BlobPart[] = []
  return new WritableStream({
    write: (piece) => void pieces.push(piece as Uint8Array<ArrayBuffer>),
    close() {
      const href = URL.createObjectURL(new Blob(pieces.splice(0), { type: 'application/octet-stream' }))
      Object.assign(document.createElement('a'), { href, download: name }).click()
      setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_KEPT_MS)
    },
  })
}

async function sinkFor(wanted: string, size: number): Promise<Sink> {
  const name = safeName(wanted, STRICTEST_RULES)
  if (size >= STREAM_FROM && typeof showSaveFilePicker === 'function') {
    const handle = await showSaveFilePicker({ suggestedName: name }).catch((error: unknown) => {
      if (error instanceof DOMException && error.name === 'AbortError')
        throw new KeygroveError('cancelled', 'Nothing was saved.')
    })
    if (handle) return handle.createWritable()
  }
  if (size <= MAX_DOWNLOAD_BYTES) return download(name)
  throw new KeygroveError(
    'over-limit',
    `This browser can save at most ${sized(MAX_DOWNLOAD_BYTES)} at a time, and this is ${sized(size)}. Save less at once, or open the page in Chrome or Edge on a computer.`,
  )
}

/** A stream that is left open would keep its temporary file, with plaintext in it. */
async function into<Result>(sink: Sink, write: () => Promise<Result>): Promise<Result> {
  try {
    return await write()
  } catch (error) {
    await sink.abort().catch(() => undefined)
    throw error
  }
}

/** One file as it is, and anything else as a zip. */
export async function save(rows: readonly BrowseRow[], folder: string): Promise<void> {
  const vault = openVault()
  const items = rows.length > 0 ? rows : trailOf(folder).slice(-1)
  const paths = rows.length > 0 ? outermost(rows) : items.map(({ path }) => path)
  const file = rows.length === 1 && rows[0]!.kind === 'file' ? rows[0] : undefined
  const name = file?.name ?? `${items.length === 1 ? items[0]!.name : (await vault.status()).name}.zip`
  const chosen = new Set(paths)
  const sizes: { size: number }[] =
    rows.length > 0 ? rows.filter(({ path }) => chosen.has(path)) : await vault.list(folder)
  const sink = await sinkFor(
    name,
    sum(sizes, ({ size }) => size),
  )
  const result = await runTask(`Saving ${items.length > 0 ? named(items) : 'all files'}`, (_, taskId) =>
    asTask(taskId, (task) =>
      into(sink, () =>
        file
          ? vault.saveFile(file.path, sink, task)
          : vault.saveZip(paths, paths.length === 1 ? folderOf(paths[0]!) : folder, sink, task),
      ),
    ),
  )
  showSummary({ ...result, title: `Saved “${name}”. It is not encrypted.` })
}

export async function saveReply(user: string, files: Picked[]): Promise<void> {
  const name = replyName(user)
  await runTask('Making the reply', (_, taskId) =>
    asTask(taskId, (task) => openVault().reply(files, (size) => sinkFor(name, size), task)),
  )
  toast(`Your reply with ${plural(files.length, 'file')} is saved as “${name}”. ${NEXT_STEP}`)
}

export async function saveAttachment(file: Viewable): Promise<void> {
  const { path: name, size } = await openVault().describe(file)
  await streamOf(openVault().read(file)).pipeTo(await sinkFor(name, size))
  toast(`Saved “${name}”. It is not encrypted.`)
}
