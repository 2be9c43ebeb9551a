/** The part of an open vault that also runs in the reader's page. */
import { KeygroveError } from '../../shared/errors.ts'
import { statusOf } from '../policy/reports.ts'
import type { Reading } from '../read/access.ts'
import { FileIndex } from '../read/browse.ts'
import { joined } from '../read/contents.ts'
import type { Copy, Snapshot } from '../read/copy.ts'
import { noticesOf } from '../read/notices.ts'
import { ownerOf } from '../read/owner-guard.ts'
import { previewOf } from '../read/preview.ts'
import { withFolderLabels } from '../read/rules.ts'
import { TextSearch } from '../read/search.ts'
import { fileInfo, select, selectFile } from '../read/select.ts'
import { Viewer } from '../read/viewer.ts'
import { beginVisit, noteLook } from '../read/visits.ts'
import { Parsers } from '../work/parsers.ts'
import type { Readable, Task } from './api.ts'

export function openReadable(
  copy: Copy,
  onClose: () => void,
): { readable: Readable; requireOpen: () => void } {
  let index: FileIndex | undefined = new FileIndex()
  const parsers = new Parsers(copy.home.settings.parserThreads)
  const viewer = new Viewer(copy, parsers)
  const texts = new TextSearch(copy, viewer)
  const running = new Set<AbortController>()

  function requireOpen(): void {
    if (!index) throw new KeygroveError('locked', 'This vault is closed; open it again.')
  }
  const call = <T>(action: (work: Reading) => Promise<T>, task?: Task): Promise<T> =>
    copy.home.call(task, (work) => {
      requireOpen()
      return action(work)
    })
  function forgetPlaintext(): void {
    texts.forget()
    viewer.forget()
    parsers.rest()
  }
  /** Closing the vault stops it, and leaves nothing of what it has read. */
  async function parsing<T>(
    action: (work: Reading) => Promise<T>,
    { signal, onProgress }: Task = {},
  ): Promise<T> {
    const stop = new AbortController()
    running.add(stop)
    if (signal?.aborted) stop.abort()
    signal?.addEventListener('abort', () => stop.abort())
    try {
      return await call(action, { onProgress, signal: stop.signal })
    } finally {
      running.delete(stop)
      if (!index) forgetPlaintext()
    }
  }
  function tagsReadBy(user: string | undefined, snapshot: Snapshot): string[] | undefined {
    if (user === undefined) return undefined
    const { hierarchy } = ownerOf(copy, snapshot)
    return hierarchy.readBy([hierarchy.findUser(user)]).map((z) => hierarchy.labels[z]!.tag)
  }

  const readable: Readable = {
    path: copy.path,
    vaultId: copy.vaultId,
    role: copy.keys ? 'owner' : 'reader',

    status: () => call(async (work) => statusOf(copy, await copy.reload(work))),
    notices: () => call(async (work) => noticesOf(copy, await copy.reload(work))),
    list: (path = '') =>
      call(async (work) => {
        const { items } = await select(copy, work, [path])
        return items.filter(({ entry }) => !entry.folder).map(fileInfo)
      }),
    browse: (query) =>
      call(async (work) => {
        const snapshot = await copy.current(work)
        const visible = tagsReadBy(query.asUser, snapshot)
        requireOpen()
        const seen = copy.keys ? undefined : noteLook(copy, snapshot)
        const page = await index!.browse(work, snapshot.catalogs, query, { visible, seen })
        return snapshot.owner && !visible ? withFolderLabels(copy, work, snapshot, query.folder, page) : page
      }),
    beginVisit: () => beginVisit(copy),
    search: (text, { folder = '', asUser } = {}, task) =>
      parsing(
        async (work) => texts.search(work, text, folder, tagsReadBy(asUser, await copy.current(work))),
        task,
      ),
    stat: (path) => call(async (work) => fileInfo(await selectFile(copy, work, path))),
    describe: (file) => parsing((work) => viewer.describe(work, file)),
    async *read(file, range = {}) {
      requireOpen()
      for await (const piece of viewer.read(file, range)) {
        requireOpen()
        yield piece
      }
    },
    readBytes: (file, range) => call(() => joined(viewer.read(file, range))),
    preview: (file, task) => parsing((work) => previewOf(viewer, work, file), task),
    close() {
      index = undefined
      for (const stop of running) stop.abort()
      forgetPlaintext()
      copy.forget()
      onClose()
    },
  }
  return { readable, requireOpen }
}
