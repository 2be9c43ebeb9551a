/** What the user can do with files, from a button, a menu or a key. */
import { useState } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import type { BrowseRow } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { useAppState } from '../../lib/app-state.ts'
import { toast } from '../../lib/messages.ts'
import { runTask } from '../../lib/tasks.ts'
import type { Listing } from './listing.ts'

/** The dialog that is open. */
export type Request =
  | { kind: 'add'; grants: Grant[] }
  | { kind: 'update'; path: string }
  | { kind: 'rename' | 'open-with'; row: BrowseRow }
  | { kind: 'extract' | 'relabel' | 'move' | 'delete'; rows: readonly BrowseRow[] }

export interface Actions {
  /** Why files cannot be changed now, if they cannot. */
  readOnly: string | null
  request: Request | null
  /** Says why not, if the request cannot be met. */
  ask(request: Request | null): void
  chooseAndAdd(kind: 'file' | 'folder'): Promise<void>
  openWith(row: BrowseRow): Promise<void>
}

const VIEWING = 'Go back to your own view first.'

export function launch({ name, path }: BrowseRow): Promise<void> {
  return runTask(`Opening “${name}”`, (api) => api.files.openWith({ path }))
}

/** `barred` is the reason that this vault takes no changes at all. */
export function useActions({ view }: Listing, barred: string | null): Actions {
  const { settings } = useAppState()
  const [request, setRequest] = useState<Request | null>(null)
  // A folder in someone's view stands for files that the view hides.
  const viewing = view.asUser === undefined ? null : VIEWING
  const readOnly = barred ?? viewing
  const refuse = (reason: string): void => toast(reason, { tone: 'info' })

  return {
    readOnly,
    request,
    ask(next) {
      const reason = next && (next.kind === 'extract' ? viewing : readOnly)
      if (reason) refuse(reason)
      else setRequest(next)
    },
    async chooseAndAdd(kind) {
      if (readOnly) return refuse(readOnly)
      const title = kind === 'file' ? 'Choose files to add' : 'Choose folders to add'
      const grants = await api.app.choose({ kind, multiple: true, title, button: 'Add' })
      if (grants.length > 0) setRequest({ kind: 'add', grants })
    },
    async openWith(row) {
      if (!settings.warnBeforeOpenWith) return launch(row)
      await api.files.checkOpenWith({ path: row.path })
      setRequest({ kind: 'open-with', row })
    },
  }
}
