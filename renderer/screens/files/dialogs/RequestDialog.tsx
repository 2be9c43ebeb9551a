import type { ReactNode } from 'react'
import type { Source } from '../../../../shared/files.ts'
import { VersionsDialog } from '../../history/VersionsDialog.tsx'
import { ReplyDialog, sendReply } from '../../replies/ReplyDialog.tsx'
import type { Actions } from '../actions.ts'
import type { Listing } from '../listing.ts'
import { AddDialog } from './AddDialog.tsx'
import { DeleteDialog, NewFolderDialog, RelabelDialog, RenameDialog } from './EditDialogs.tsx'
import { ExtractDialog } from './ExtractDialog.tsx'
import { MoveDialog } from './MoveDialog.tsx'
import { MoveLabelDialog } from './MoveLabelDialog.tsx'
import { OpenWithDialog } from './OpenWithDialog.tsx'
import { TakeDialog } from './TakeDialog.tsx'
import { UpdateDialog } from './UpdateDialog.tsx'

interface Props {
  listing: Listing
  actions: Actions
  sources: Source[]
}

export function RequestDialog({ listing, actions, sources }: Props): ReactNode {
  const { request, ask } = actions
  const { folder } = listing.view
  const onClose = (): void => ask(null)
  /** The selected rows describe files as they were. */
  const editing = { onClose, onChange: () => listing.select([]) }
  switch (request?.kind) {
    case 'add':
      return (
        <AddDialog
          grants={request.grants}
          folder={request.folder ?? folder}
          sources={sources}
          onClose={onClose}
        />
      )
    case 'update':
      return <UpdateDialog path={request.path} sources={sources} onStale={() => ask(request)} {...editing} />
    case 'extract':
      return <ExtractDialog rows={request.rows} folder={folder} onClose={onClose} />
    case 'reply':
      return (
        <ReplyDialog
          names={request.grants.map(({ name }) => name)}
          onSubmit={() => sendReply(request.grants)}
          onClose={onClose}
        />
      )
    case 'take':
      return <TakeDialog rows={request.rows} onClose={onClose} />
    case 'open-with':
      return <OpenWithDialog row={request.row} editable={actions.canEdit} onClose={onClose} />
    case 'rename':
      return <RenameDialog row={request.row} {...editing} />
    case 'move':
      return <MoveDialog rows={request.rows} start={folder} onMove={actions.move} onClose={onClose} />
    case 'move-label':
      return (
        <MoveLabelDialog
          {...request}
          onMove={(takeLabel) => actions.move(request.rows, request.folder, takeLabel)}
          onClose={onClose}
        />
      )
    case 'new-folder':
      return <NewFolderDialog folder={folder} onClose={onClose} />
    case 'versions':
      return <VersionsDialog row={request.row} onRestored={editing.onChange} onClose={onClose} />
    case 'relabel':
      return <RelabelDialog rows={request.rows} {...editing} />
    case 'delete':
      return <DeleteDialog rows={request.rows} {...editing} />
    default:
      return null
  }
}
