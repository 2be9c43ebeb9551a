import { CornerLeftUp } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { ListBox, ListBoxItem } from 'react-aria-components'
import type { BrowseRow } from '../../../../shared/files.ts'
import { folderOf } from '../../../../shared/paths.ts'
import { api } from '../../../lib/api.ts'
import { useQuery } from '../../../lib/query.ts'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { TextField } from '../../../ui/Field.tsx'
import { FileIcon } from '../FileIcon.tsx'
import { named, outermost } from '../paths.ts'

const MOST_LISTED = 300

interface Props {
  rows: readonly BrowseRow[]
  start: string
  /** It closes this dialog, or puts its question in its place. */
  onMove: (rows: readonly BrowseRow[], folder: string) => Promise<void>
  onClose: () => void
}

export function MoveDialog({ rows, start, onMove, onClose }: Props): ReactNode {
  const [{ text, folder }, setTarget] = useState({ text: start, folder: start })
  const pick = (path: string): void => setTarget({ text: path, folder: path })
  const type = (typed: string): void =>
    setTarget({ text: typed, folder: typed.trim().replace(/^\/+|\/+$/g, '') })
  const { data } = useQuery(
    () => api.files.browse({ folder, sort: 'name', offset: 0, limit: MOST_LISTED }),
    folder,
  )
  const all = new Set(outermost(rows))
  const paths = [...all].filter((path) => folderOf(path) !== folder)
  const choices = data?.rows.filter(({ kind, path }) => kind === 'folder' && !all.has(path)) ?? []

  return (
    <FormDialog
      title={`Move ${named(rows)}`}
      submitLabel="Move"
      canSubmit={paths.length > 0}
      onSubmit={() => onMove(rows, folder).then(() => false)}
      onClose={onClose}
    >
      <TextField
        label="To the folder"
        placeholder="All files"
        description="Pick one below, or type a new name to create it."
        autoFocus
        value={text}
        onChange={type}
      />
      <ListBox
        className="menu folder-choices"
        aria-label="Folders"
        renderEmptyState={() => <p className="hint picker-note">No folders yet.</p>}
      >
        {folder !== '' && (
          <ListBoxItem id="/" className="menu-item" textValue="Up" onAction={() => pick(folderOf(folder))}>
            <CornerLeftUp className="file-icon" aria-hidden /> Up one folder
          </ListBoxItem>
        )}
        {choices.map((row) => (
          <ListBoxItem
            key={row.path}
            id={row.path}
            className="menu-item"
            textValue={row.name}
            onAction={() => pick(row.path)}
          >
            <FileIcon {...row} />
            <span className="truncate">{row.name}</span>
          </ListBoxItem>
        ))}
      </ListBox>
    </FormDialog>
  )
}
