/** An open vault: each method of the interface, handed to the module that does the work. */
import { repair } from '../care/repair.ts'
import { confirmNewest, restore, summaryOf } from '../care/restore.ts'
import { examine, reportOn } from '../care/verify.ts'
import { addFiles } from '../files/add.ts'
import { extractFiles } from '../files/extract.ts'
import { eraseVersions, keepHistory, restoreVersions } from '../files/history.ts'
import { findOpened, noteOpened } from '../files/kept.ts'
import { makeFolder, moveFiles } from '../files/move.ts'
import { outline } from '../files/outline.ts'
import { relabelFiles } from '../files/relabel.ts'
import { forgetSource, listSources } from '../files/remembered-sources.ts'
import { removeFiles } from '../files/remove.ts'
import { storeKept } from '../files/store-kept.ts'
import { takeFiles } from '../files/take.ts'
import { undoChange } from '../files/undo.ts'
import { updateFiles } from '../files/update.ts'
import { changePolicy } from '../policy/change.ts'
import { reencrypt } from '../policy/reencrypt.ts'
import { accessReportOf, planOf, usersOf } from '../policy/reports.ts'
import type { Copy, Snapshot } from '../read/copy.ts'
import { listVersions } from '../read/history.ts'
import type { Home } from '../read/home.ts'
import { changeInfo, logRecord } from '../read/log.ts'
import { ownerOf } from '../read/owner-guard.ts'
import type { Owner } from '../read/owner.ts'
import { listRules } from '../read/rules.ts'
import { locatePaths } from '../read/typed-path.ts'
import { backUp, catchUp } from '../sharing/backup.ts'
import { exportBundle, exportBundles, exportsInto } from '../sharing/export.ts'
import { acceptReply, showReply } from '../sharing/inbox.ts'
import { postRenewals } from '../sharing/post.ts'
import { writeReply } from '../sharing/reply.ts'
import { clearShare, share } from '../sharing/share.ts'
import type { JobName } from '../work/jobs.ts'
import type { Work } from '../work/work.ts'
import { trialDraft, withDraft, withWriteLock } from '../write/begin.ts'
import type { Draft } from '../write/draft.ts'
import { forgetCopy, listCopies } from '../write/known-copies.ts'
import type { Task, Vault } from './api.ts'
import { openReadable } from './readable.ts'
import { rekey } from './rekey.ts'

export function openVault(home: Home<JobName>, copy: Copy, onClose: () => void): Vault {
  const { readable, requireOpen } = openReadable(copy, onClose)
  const call = <T>(task: Task | undefined, action: (work: Work) => Promise<T>): Promise<T> =>
    home.call(task, (work) => {
      requireOpen()
      return action(work)
    })
  const write = <T>(
    task: Task | undefined,
    change: (draft: Draft) => Promise<T>,
    dryRun = false,
  ): Promise<T> =>
    call(task, async (work) =>
      dryRun ? change(await trialDraft(copy, work)) : withDraft(copy, work, change),
    )
  const asOwner = <T>(answer: (owner: Owner, snapshot: Snapshot) => T): Promise<T> =>
    call(undefined, async (work) => {
      const snapshot = await copy.current(work)
      return answer(ownerOf(copy, snapshot), snapshot)
    })

  return {
    ...readable,
    extract: (paths, options, task) => call(task, (work) => extractFiles(copy, work, paths, options)),
    verify: (task) => call(task, async (work) => reportOn(copy, await examine(copy, work, true))),
    locate: (typed) =>
      call(undefined, (work) => locatePaths(copy, work, typed, process.platform === 'win32')),
    noteOpened: (path, written) => call(undefined, (work) => noteOpened(copy, work, path, written)),
    findOpened: (path) => call(undefined, (work) => findOpened(copy, work, path)),
    reply: (sources, out, task) => call(task, (work) => writeReply(copy, work, sources, out)),

    add: (sources, options, task) =>
      write(task, (draft) => addFiles(draft, sources, options), options.dryRun),
    outline: (sources, options, task) => write(task, (draft) => outline(draft, sources, options), true),
    update: (options = {}, task) => write(task, (draft) => updateFiles(draft, options), options.dryRun),
    sources: () => call(undefined, (work) => listSources(copy, work)),
    forgetSource: (path) => call(undefined, async () => forgetSource(copy, path)),
    rules: () => call(undefined, (work) => listRules(copy, work)),
    remove: (paths, options, task) => write(task, (draft) => removeFiles(draft, paths, options?.forever)),
    move: (from, to, options, task) =>
      write(task, (draft) => moveFiles(draft, from, to, options), options?.dryRun),
    relabel: (paths, label, options, task) =>
      write(task, (draft) => relabelFiles(draft, paths, label, options), options?.dryRun),
    makeFolder: (path, label, task) => write(task, (draft) => makeFolder(draft, path, label)),
    storeKept: (id, label, task) => write(task, (draft) => storeKept(draft, id, label)),

    lastChange: () =>
      asOwner(({ state }) => state.undoable.slice(-1).map((last) => changeInfo(state, last))[0]),
    undo: (id, task) => write(task, (draft) => undoChange(draft, id)),
    versions: (path = '') => call(undefined, (work) => listVersions(copy, work, path)),
    restoreVersions: (ids, label, task) => write(task, (draft) => restoreVersions(draft, ids, label)),
    eraseVersions: (which, task) => write(task, (draft) => eraseVersions(draft, which)),
    keepHistory: (days, task) => write(task, (draft) => keepHistory(draft, days)),

    policy: () => asOwner(({ hierarchy }) => hierarchy.policy()),
    plan: () => asOwner(planOf),
    changePolicy: (change, options = {}, task) =>
      call(task, (work) => changePolicy(copy, work, change, options)),
    reencrypt: (task) => call(task, (work) => withWriteLock(copy, work, () => reencrypt(copy, work))),

    users: () => asOwner(usersOf),
    exportBundle: (user, file, task) => write(task, (draft) => exportBundle(draft, user, file)),
    exportBundles: (users, folder, task) =>
      write(task, (draft) => exportBundles(draft, exportsInto(draft, users, folder))),
    postRenewals: (task) => write(task, postRenewals),
    showReply: (file, options, task) =>
      call(task, async (work) =>
        showReply(work, ownerOf(copy, await copy.current(work)), file, options?.isGlance),
      ),
    acceptReply: (file, options, task) => write(task, (draft) => acceptReply(draft, file, options)),
    accessReport: () => asOwner((owner, snapshot) => accessReportOf(snapshot, owner)),
    log: () => asOwner(({ state }) => state.log.map(logRecord)),

    share: (users, folder, options = {}, task) =>
      write(task, (draft) => share(draft, users, folder, options), options.dryRun),
    // The zip library is slow to load.
    shareZip: (users, file, options = {}, task) =>
      write(
        task,
        async (draft) => (await import('../sharing/share-zip.ts')).shareZip(draft, users, file, options),
        options.dryRun,
      ),
    clearShare: (folder, task) => write(task, (draft) => clearShare(draft, folder)),
    backup: (folder, options = {}, task) =>
      write(task, (draft) => backUp(draft, folder, options), options.dryRun),
    copies: () =>
      asOwner(({ hierarchy, state }, { root }) => listCopies(copy, root, hierarchy, state.exported)),
    forgetCopy: (id) => asOwner(() => forgetCopy(copy, id)),
    catchUp: (from, task) => call(task, (work) => catchUp(copy, work, from)),
    take: (from, paths, label, task) => write(task, (draft) => takeFiles(draft, from, paths, label)),
    rekey: (out, options = {}, task) => call(task, (work) => rekey(copy, work, out, options)),
    summary: () => asOwner((_, snapshot) => summaryOf(copy, snapshot)),
    confirmNewest: () => call(undefined, (work) => confirmNewest(copy, work)),
    restore: (options = {}, task) => call(task, (work) => restore(copy, work, options)),
    repair: (options = {}, task) => call(task, (work) => repair(copy, work, options)),
  }
}
