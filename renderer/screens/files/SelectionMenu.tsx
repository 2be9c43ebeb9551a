import {
  ArchiveRestore,
  Download,
  ExternalLink,
  Eye,
  FolderInput,
  FolderOpen,
  FolderSearch,
  History,
  PencilLine,
  RefreshCw,
  Tag,
  Trash2,
} from 'lucide-react'
import type { ReactNode } from 'react'
import type { BrowseRow, Source } from '../../../shared/files.ts'
import { folderOf } from '../../../shared/paths.ts'
import { MenuItem, MenuSeparator } from '../../ui/Menu.tsx'
import type { Actions } from './actions.ts'
import type { Listing } from './listing.ts'
import { sourceOf } from './paths.ts'

interface Props {
  listing: Listing
  actions: Actions
  sources: Source[]
  /** Of a vault that is kept elsewhere. */
  isBackup: boolean
  onOpen: (row: BrowseRow) => void
}

/** The items of the context menu and of the Actions button. */
export function SelectionMenu({ listing, actions, sources, isBackup, onOpen }: Props): ReactNode {
  const { selected: rows, view } = listing
  const row = rows.length === 1 ? rows[0] : undefined
  const source = row && sourceOf(row.path, sources)
  return (
    <>
      {row && (
        <MenuItem icon={row.kind === 'file' ? Eye : FolderOpen} onAction={() => onOpen(row)}>
          Open
        </MenuItem>
      )}
      {row?.kind === 'file' && !actions.isInPage && (
        <MenuItem icon={ExternalLink} onAction={() => actions.openWith(row)}>
          Open in its usual app
        </MenuItem>
      )}
      {row && (listing.searching || view.recent) && (
        <MenuItem icon={FolderSearch} onAction={() => listing.openFolder(folderOf(row.path))}>
          Go to its folder
        </MenuItem>
      )}
      <MenuItem
        icon={Download}
        isDisabled={view.asUser !== undefined}
        onAction={() => actions.ask({ kind: 'extract', rows })}
      >
        {actions.extractLabel}
      </MenuItem>
      {isBackup && (
        <MenuItem icon={ArchiveRestore} onAction={() => actions.ask({ kind: 'take', rows })}>
          Put back into the vault…
        </MenuItem>
      )}
      {!actions.readOnly && (
        <>
          <MenuSeparator />
          {source && (
            <MenuItem icon={RefreshCw} onAction={() => actions.ask({ kind: 'update', path: row.path })}>
              Update from source…
            </MenuItem>
          )}
          {row?.kind === 'file' && (
            <MenuItem icon={History} onAction={() => actions.ask({ kind: 'versions', row })}>
              Earlier versions…
            </MenuItem>
          )}
          <MenuItem icon={Tag} onAction={() => actions.ask({ kind: 'relabel', rows })}>
            Change label…
          </MenuItem>
          {row && (
            <MenuItem icon={PencilLine} onAction={() => actions.ask({ kind: 'rename', row })}>
              Rename…
            </MenuItem>
          )}
          <MenuItem icon={FolderInput} onAction={() => actions.ask({ kind: 'move', rows })}>
            Move to…
          </MenuItem>
          <MenuSeparator />
          <MenuItem icon={Trash2} danger onAction={() => actions.ask({ kind: 'delete', rows })}>
            Delete…
          </MenuItem>
        </>
      )}
    </>
  )
}
