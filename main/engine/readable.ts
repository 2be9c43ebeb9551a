/** The part of an open vault that also runs in the reader's page. */
import { KeygroveError } from '../../shared/errors.ts'
import { statusOf } from '../policy/reports.ts'
import type { Reading } from '../read/access.ts'
import { FileIndex } from '../read/browse.ts'
import { describeFile, readBytes, readFile } from '../read/contents.ts'
import type { Copy } from '../read/copy.ts'
import { noticesOf } from '../read/notices.ts'
import { ownerOf } from '../read/owner-guard.ts'
import { previewOf } from '../read/preview.ts'
import { withFolderLabels } from '../read/rules.ts'
import { fileInfo, select, selectFile } from '../read/select.ts'
import type { Readable } from './api.ts'

export function openReadable(
  copy: Copy,
  onClose: () => void,
): { readable: Readable; requireOpen: () => void } {
  let index: FileIndex | undefined = new FileIndex()

  function requireOpen(): void {
    if (!index) throw new KeygroveError('locked', 'This vault is closed; open it again.')
  }
  const call = <T>(action: (work: Reading) => Promise<T>): Promise<T> =>
    copy.home.call(undefined, (work) => {
      requireOpen()
      return action(work)
    })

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
        const viewer = query.asUser === undefined ? undefined : ownerOf(copy, snapshot).hierarchy
        const visible = viewer?.readBy([viewer.findUser(query.asUser!)]).map((z) => viewer.labels[z]!.tag)
        requireOpen()
        const page = await index!.browse(work, snapshot.catalogs, query, visible)
        return snapshot.owner && !viewer ? withFolderLabels(copy, work, snapshot, query.folder, page) : page
      }),
    stat: (path) => call(async (work) => fileInfo(await selectFile(copy, work, path))),
    describe: (file) => call((work) => describeFile(copy, work, file)),
    async *read(file, range = {}) {
      requireOpen()
      for await (const piece of readFile(copy, file, range)) {
        requireOpen()
        yield piece
      }
    },
    readBytes: (file, range) => call(() => readBytes(copy, file, range)),
    preview: (file) => call(() => previewOf(copy, file)),
    close() {
      index = undefined
      copy.forget()
      onClose()
    },
  }
  return { readable, requireOpen }
}
