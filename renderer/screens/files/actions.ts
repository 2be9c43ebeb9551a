/** What the user can do with files, from a button, a menu or a key. */
import { useState } from 'react'
import type { BrowseRow, MoveResult, Viewable } from '../../../shared/files.ts'
import type { Grant } from '../../../shared/ipc/method.ts'
import { folderOf } from '../../../shared/paths.ts'
import { api } from '../../lib/api.ts'
import { useAppState } from '../../lib/app-state.ts'
import { sendCommand } from '../../lib/commands.ts'
import { plural } from '../../lib/format.ts'
import { toast } from '../../lib/messages.ts'
import { runTask } from '../../lib/tasks.ts'
import { reportChange } from '../history/undo.ts'
import type { Listing } from './listing.ts'
import { named, outermost } from './paths.ts'

/** The dialog that is open. */
export type Request =
  | { kind: 'add'; grants: Grant[]; folder?: string }
  | { kind: 'reply'; grants: Grant[] }
  | { kind: 'update'; path?: string }
  | { kind: 'new-folder' }
  | { kind: 'rename' | 'open-with' | 'versions'; row: BrowseRow }
  | { kind: 'move-label'; rows: readonly BrowseRow[]; folder: string; differing: MoveResult['differing'] }
  | { kind: 'extract' | 'take' | 'relabel' | 'move' | 'delete'; rows: readonly BrowseRow[] }

/** What the reader's page does in its own way. */
export interface InPage {
  /** With no rows, the whole of `folder`. */
  save(rows: readonly BrowseRow[], folder: string): Promise<void>
  saveAttachment(file: Viewable): Promise<void>
  chooseReply(): void
}

export interface Actions {
  /** The page cannot hand a file to another app. */
  isInPage: boolean
  extractLabel: string
  saveAttachment?: InPage['saveAttachment']
  chooseReply(): unknown
  /** Why files cannot be changed now, if they cannot. */
  readOnly: string | null
  /** What another app saves goes into the vault. */
  canEdit: boolean
  request: Request | null
  /** Says why not, if the request cannot be met. */
  ask(request: Request | null): void
  chooseAndAdd(kind: 'file' | 'folder'): Promise<void>
  openWith(row: BrowseRow): Promise<void>
  /** Asks first if the folder has another label, unless `takeLabel` is the answer. */
  move(rows: readonly BrowseRow[], folder: string, takeLabel?: boolean): Promise<void>
}

const VIEWING = 'Go back to your own view first.'

export function launch({ name, path }: BrowseRow): Promise<void> {
  return runTask(`Opening “${name}”`, (api) => api.files.openWith({ path }))
}

/** `barred` is the reason that this vault takes no changes at all. */
export function useActions({ view, select }: Listing, barred: string | null, page?: InPage): Actions {
  const { settings, isGuest } = useAppState()
  const [request, setRequest] = useState<Request | null>(null)
  // A folder in someone's view stands for files that the view hides.
  const viewing = view.asUser === undefined ? null : VIEWING
  const readOnly = barred ?? viewing
  const refuse = (reason: string): void => toast(reason, { tone: 'info' })

  return {
    isInPage: page !== undefined,
    extractLabel: page ? 'Save' : 'Extract…',
    saveAttachment: page?.saveAttachment,
    async chooseReply() {
      if (page) return page.chooseReply()
      const grants = await api.app.choose({
        kind: 'file',
        multiple: true,
        title: 'Choose files to send back',
        button: 'Choose',
      })
      if (grants.length > 0) setRequest({ kind: 'reply', grants })
    },
    readOnly,
    canEdit: barred === null,
    request,
    ask(next) {
      if (page && next?.kind === 'extract') return void page.save(next.rows, view.folder)
      const reason = next && (['extract', 'take', 'reply'].includes(next.kind) ? viewing : readOnly)
      if (reason) refuse(reason)
      else setRequest(next)
    },
    async chooseAndAdd(kind) {
      if (readOnly) return refuse(readOnly)
      const title = kind === 'file' ? 'Choose files to add' : 'Choose folders to add'
      const grants = await api.app.choose({ kind, multiple: true, title, button: 'Add' })
      if (grants.length > 0) setRequest({ kind: 'add', grants })
    },
    async move(rows, folder, takeLabel) {
      if (readOnly) return refuse(readOnly)
      const paths = outermost(rows).filter((path) => folderOf(path) !== folder)
      const differing = takeLabel === undefined ? (await api.files.tryMove({ paths, folder })).differing : []
      if (differing.length > 0) return setRequest({ kind: 'move-label', rows, folder, differing })
      const result = await runTask(`Moving ${named(rows)}`, (api) =>
        api.files.move({ paths, folder, takeLabel }),
      )
      select([])
      setRequest(null)
      reportChange(`${plural(paths.length, 'item')} moved to ${folder || 'All files'}`, result)
    },
    async openWith(row) {
      if (isGuest) return sendCommand('remember')
      if (!settings.warnBeforeOpenWith) return launch(row)
      await api.files.checkOpenWith({ path: row.path })
      setRequest({ kind: 'open-with', row })
    },
  }
}
