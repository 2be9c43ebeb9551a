import type { ReactNode } from 'react'
import type { Source } from '../../../../shared/vault.ts'
import type { Actions } from '../actions.ts'
import type { Listing } from '../listing.ts'
import { AddDialog } from './AddDialog.tsx'
import { DeleteDialog, RelabelDialog, RenameDialog } from './EditDialogs.tsx'
import { ExtractDialog } from './ExtractDialog.tsx'
import { MoveDialog } from './MoveDialog.tsx'
import { OpenWithDialog } from './OpenWithDialog.tsx'
import { UpdateDialog } from './UpdateDialog.tsx'

interface Props {
  listing: Listing
  actions: Actions
  sources: Source[]
}

export function RequestDialog({ listing, actions: { request, ask }, sources }: Props): ReactNode {
  const { folder } = listing.view
  const onClose = (): void => ask(null)
  /** The selected rows describe files as they were. */
  const editing = { onClose, onChange: () => listing.select([]) }
  switch (request?.kind) {
    case 'add':
      return <AddDialog grants={request.grants} folder={folder} sources={sources} onClose={onClose} />
    case 'update':
      return <UpdateDialog path={request.path} sources={sources} {...editing} />
    case 'extract':
      return <ExtractDialog rows={request.rows} folder={folder} onClose={onClose} />
    case 'open-with':
      return <OpenWithDialog row={request.row} onClose={onClose} />
    case 'rename':
      return <RenameDialog row={request.row} {...editing} />
    case 'move':
      return <MoveDialog rows={request.rows} start={folder} {...editing} />
    case 'relabel':
      return <RelabelDialog rows={request.rows} {...editing} />
    case 'delete':
      return <DeleteDialog rows={request.rows} {...editing} />
    default:
      return null
  }
}
