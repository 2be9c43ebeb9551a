/** Renaming, relabelling and deleting. */
import { type FocusEvent, type ReactNode, useState } from 'react'
import type { BrowseRow } from '../../../../shared/vault.ts'
import { formatList, plural } from '../../../lib/format.ts'
import { toast } from '../../../lib/messages.ts'
import { runTask } from '../../../lib/tasks.ts'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { TextField } from '../../../ui/Field.tsx'
import { named, outermost } from '../paths.ts'
import { LabelChoice } from './LabelChoice.tsx'

export interface EditProps {
  rows: readonly BrowseRow[]
  /** The rows are about to change, or have. */
  onChange: () => void
  onClose: () => void
}

export function RenameDialog({
  row,
  onChange,
  onClose,
}: Omit<EditProps, 'rows'> & { row: BrowseRow }): ReactNode {
  const [typed, setTyped] = useState(row.name)
  const name = typed.trim()
  const selectStem = ({ target }: FocusEvent): void => {
    const dot = row.kind === 'file' ? typed.lastIndexOf('.') : -1
    if (target instanceof HTMLInputElement) target.setSelectionRange(0, dot > 0 ? dot : typed.length)
  }
  const rename = async (): Promise<void> => {
    await runTask(`Renaming ${named([row])}`, (api) => api.files.rename({ path: row.path, name }))
    onChange()
  }
  return (
    <FormDialog
      title={`Rename ${named([row])}`}
      submitLabel="Rename"
      canSubmit={name !== '' && typed !== row.name}
      onSubmit={rename}
      onClose={onClose}
    >
      <TextField label="New name" autoFocus value={typed} onChange={setTyped} onFocus={selectStem} />
    </FormDialog>
  )
}

export function RelabelDialog({ rows, onChange, onClose }: EditProps): ReactNode {
  const current = [...new Set(rows.flatMap(({ labels }) => labels))]
  const only = current.length === 1 ? current[0]! : null
  const [label, setLabel] = useState(only)
  const relabel = (): void => {
    onChange()
    void runTask(`Relabelling ${named(rows)}`, (api) =>
      api.files.relabel({ paths: outermost(rows), label: label! }),
    ).then(({ relabelled }) => toast(`${plural(relabelled, 'file')} relabelled as ${label}`))
  }
  return (
    <FormDialog
      title={`Change the label of ${named(rows)}`}
      submitLabel="Change label"
      canSubmit={label !== null && label !== only}
      onSubmit={relabel}
      onClose={onClose}
    >
      <p className="muted">
        Now labelled {formatList(current)}.
        {rows.some(({ kind }) => kind === 'folder') && ' Everything inside a folder gets the new label.'}
      </p>
      <LabelChoice value={label} onChange={setLabel} replacing={current} />
    </FormDialog>
  )
}

export function DeleteDialog({ rows, onChange, onClose }: EditProps): ReactNode {
  const remove = (): void => {
    onChange()
    void runTask(`Deleting ${named(rows)}`, (api) => api.files.remove({ paths: outermost(rows) })).then(
      ({ removed }) => toast(`${removed > 0 ? plural(removed, 'file') : named(rows)} deleted`),
    )
  }
  const folders = rows.some(({ kind }) => kind === 'folder')
  return (
    <FormDialog
      title={`Delete ${named(rows)}?`}
      submitLabel="Delete"
      danger
      onSubmit={remove}
      onClose={onClose}
    >
      {rows.length > 1 && <p>{formatList(rows.map(({ name }) => name))}</p>}
      <p className="muted">
        {folders && 'A folder goes with everything in it. '}
        This cannot be undone. Originals, backups and copies that you have shared are not touched.
      </p>
    </FormDialog>
  )
}
