/** An open vault: each method of the interface, handed to the module that does the work. */
import { resolve } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import { repair } from '../care/repair.ts'
import { confirmNewest, restore, summaryOf } from '../care/restore.ts'
import { examine, reportOn } from '../care/verify.ts'
import { addFiles, knownSources } from '../files/add.ts'
import { moveFiles, relabelFiles, removeFiles } from '../files/edit.ts'
import { changePolicy } from '../policy/change.ts'
import { reencrypt } from '../policy/reencrypt.ts'
import { accessReportOf, planOf, statusOf, usersOf } from '../policy/reports.ts'
import { FileIndex } from '../read/browse.ts'
import { readFile } from '../read/contents.ts'
import type { Copy, Snapshot } from '../read/copy.ts'
import { extractFiles } from '../read/extract.ts'
import { noticesOf } from '../read/notices.ts'
import { ownerOf } from '../read/owner-guard.ts'
import type { Owner } from '../read/owner.ts'
import { fileInfo, select, selectFile } from '../read/select.ts'
import { exportBundle, exportBundles, exportsInto } from '../sharing/export.ts'
import { backUp } from '../sharing/mirror.ts'
import { share } from '../sharing/share.ts'
import type { Work } from '../work/work.ts'
import { withDraft, withWriteLock } from '../write/begin.ts'
import type { Draft } from '../write/draft.ts'
import type { Task, Vault } from './api.ts'

export function openVault(copy: Copy, onClose: () => void): Vault {
  let index: FileIndex | undefined
  let closed = false

  function requireOpen(): void {
    if (closed) throw new KeygroveError('locked', 'This vault is closed; open it again.')
  }
  const call = <T>(task: Task | undefined, action: (work: Work) => Promise<T>): Promise<T> =>
    copy.home.call(task, (work) => {
      requireOpen()
      return action(work)
    })
  const write = <T>(task: Task | undefined, change: (draft: Draft) => Promise<T>): Promise<T> =>
    call(task, (work) => withDraft(copy, work, change))
  const asOwner = <T>(answer: (owner: Owner, snapshot: Snapshot) => T): Promise<T> =>
    call(undefined, async (work) => {
      const snapshot = await copy.current(work)
      return answer(ownerOf(copy, snapshot), snapshot)
    })

  return {
    path: copy.path,
    vaultId: copy.vaultId,
    role: copy.keys ? 'owner' : 'reader',

    status: () => call(undefined, async (work) => statusOf(copy, await copy.reload(work))),
    notices: () => call(undefined, async (work) => noticesOf(copy, await copy.reload(work))),
    list: (path = '') =>
      call(undefined, async (work) => {
        const { items } = await select(copy, work, [path])
        return items.filter(({ entry }) => !entry.folder).map(fileInfo)
      }),
    browse: (query) =>
      call(undefined, async (work) => {
        const snapshot = await copy.current(work)
        const viewer = query.asUser === undefined ? undefined : ownerOf(copy, snapshot).hierarchy
        const visible = viewer?.readBy([viewer.findUser(query.asUser!)]).map((z) => viewer.labels[z]!.tag)
        requireOpen()
        return (index ??= new FileIndex()).browse(work, snapshot.catalogs, query, visible)
      }),
    stat: (path) => call(undefined, async (work) => fileInfo(await selectFile(copy, work, path))),
    async *read(path, range = {}) {
      requireOpen()
      for await (const piece of readFile(copy, path, range)) {
        requireOpen()
        yield piece
      }
    },
    extract: (paths, options, task) => call(task, (work) => extractFiles(copy, work, paths, options)),
    verify: (task) => call(task, async (work) => reportOn(copy, await examine(copy, work))),
    close() {
      closed = true
      index?.close()
      copy.forget()
      onClose()
    },

    add: (sources, options, task) => write(task, (draft) => addFiles(draft, sources, options)),
    sources: () => call(undefined, (work) => knownSources(copy, work)),
    remove: (paths, task) => write(task, (draft) => removeFiles(draft, paths)),
    move: (from, to, task) => write(task, (draft) => moveFiles(draft, from, to)),
    relabel: (paths, label, task) => write(task, (draft) => relabelFiles(draft, paths, label)),

    policy: () => asOwner(({ hierarchy }) => hierarchy.policy()),
    plan: () => asOwner(planOf),
    changePolicy: (change, options = {}, task) =>
      call(task, (work) => changePolicy(copy, work, change, options)),
    reencrypt: (task) => call(task, (work) => withWriteLock(copy, work, () => reencrypt(copy, work))),

    users: () => asOwner(usersOf),
    exportBundle: (user, file, task) => write(task, (draft) => exportBundle(draft, user, file)),
    exportBundles: (users, folder, task) =>
      write(task, (draft) => exportBundles(draft, exportsInto(draft, users, folder))),
    accessReport: () => asOwner((owner, snapshot) => accessReportOf(snapshot, owner)),
    log: () => asOwner(({ state }) => state.log.map(({ parents: _parents, ...record }) => record)),

    share: (users, folder, task) => write(task, (draft) => share(draft, users, folder)),
    backup: (folder, task) => write(task, (draft) => backUp(draft, resolve(folder))),
    summary: () => asOwner((_, snapshot) => summaryOf(copy, snapshot)),
    confirmNewest: () => call(undefined, (work) => confirmNewest(copy, work)),
    restore: (options = {}, task) => call(task, (work) => restore(copy, work, options)),
    repair: (options = {}, task) => call(task, (work) => repair(copy, work, options)),
  }
}
