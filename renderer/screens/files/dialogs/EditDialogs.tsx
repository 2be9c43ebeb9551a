/** Renaming, making a folder, relabelling and deleting. */
import { type FocusEvent, type ReactNode, useState } from 'react'
import type { BrowseRow } from '../../../../shared/files.ts'
import { api } from '../../../lib/api.ts'
import { formatList, plural } from '../../../lib/format.ts'
import { useQuery } from '../../../lib/query.ts'
import { runTask } from '../../../lib/tasks.ts'
import { Checkbox } from '../../../ui/Choice.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { TextField } from '../../../ui/Field.tsx'
import { reportErased } from '../../history/erased.ts'
import { useKeepDays } from '../../history/keep-days.ts'
import { reportChange } from '../../history/undo.ts'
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
    const result = await runTask(`Renaming ${named([row])}`, (api) =>
      api.files.rename({ path: row.path, name }),
    )
    reportChange(`Renamed to “${name}”`, result)
    onChange()
  }
  return (
    <FormDialog
      title={`Rename ${named([row])}`}
      submitLabel="Rename"
      canSubmit={name !== '' && name !== row.name}
      onSubmit={rename}
      onClose={onClose}
    >
      <TextField label="New name" autoFocus value={typed} onChange={setTyped} onFocus={selectStem} />
    </FormDialog>
  )
}

export function NewFolderDialog({ folder, onClose }: { folder: string; onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState('')
  const [picked, setPicked] = useState<string>()
  const above = useQuery(() => api.files.browse({ folder, sort: 'name', offset: 0, limit: 0 })).data
    ?.folderLabel
  const [name, label] = [typed.trim(), picked ?? above ?? null]
  const make = async (): Promise<void> =>
    reportChange(
      `“${name}” made`,
      await runTask('Making a folder', (api) => api.files.makeFolder({ folder, name, label: label! })),
    )
  return (
    <FormDialog
      title="New folder"
      submitLabel="Create"
      canSubmit={name !== '' && label !== null}
      onSubmit={make}
      onClose={onClose}
    >
      <TextField label="Name" autoFocus value={typed} onChange={setTyped} />
      <LabelChoice value={label} onChange={setPicked} autoFocus={false} />
    </FormDialog>
  )
}

export function RelabelDialog({ rows, onChange, onClose }: EditProps): ReactNode {
  const paths = outermost(rows)
  const own = [...new Set(rows.flatMap(({ folderLabel, labels }) => folderLabel ?? labels))]
  const only = own.length === 1 ? own[0]! : null
  const [label, setLabel] = useState(only)
  const [keepNarrower, setKeepNarrower] = useState(true)
  const hasFolder = rows.some(({ kind }) => kind === 'folder')
  const trial = useQuery(
    async () => (label === null || !hasFolder ? [] : (await api.files.tryRelabel({ paths, label })).narrower),
    label,
  )
  const narrower = trial.data ?? []
  const kept = keepNarrower ? narrower.map((each) => each.label) : []
  const relabel = (): void => {
    onChange()
    void runTask(`Relabelling ${named(rows)}`, (api) =>
      api.files.relabel({ paths, label: label!, keepNarrower }),
    ).then((result) =>
      reportChange(
        `${result.relabelled > 0 ? plural(result.relabelled, 'file') : named(rows)} relabelled as ${label}`,
        result,
      ),
    )
  }
  return (
    <FormDialog
      title={`Change the label of ${named(rows)}`}
      submitLabel="Change label"
      canSubmit={label !== null && (hasFolder || label !== only) && !trial.loading}
      onSubmit={relabel}
      onClose={onClose}
    >
      <p className="muted">
        Now labelled {formatList(own)}.
        {hasFolder && ' What is inside a folder gets the new label, and so does what is added to it later.'}
      </p>
      <LabelChoice
        value={label}
        onChange={setLabel}
        replacing={rows.flatMap(({ labels }) => labels).filter((name) => !kept.includes(name))}
      />
      {narrower.length > 0 && (
        <Checkbox isSelected={keepNarrower} onChange={setKeepNarrower}>
          Keep the narrower labels inside:{' '}
          {formatList(narrower.map((each) => `${each.label} (${plural(each.files, 'file')})`))}
        </Checkbox>
      )}
    </FormDialog>
  )
}

export function DeleteDialog({ rows, onChange, onClose }: EditProps): ReactNode {
  const [forever, setForever] = useState(false)
  const keepDays = useKeepDays()
  const remove = (): void => {
    onChange()
    void runTask(`Deleting ${named(rows)}`, (api) =>
      api.files.remove({ paths: outermost(rows), forever }),
    ).then((result) => {
      const text = `${result.removed > 0 ? plural(result.removed, 'file') : named(rows)} deleted`
      if (forever) reportErased(`${text} for good`, result.copies)
      else reportChange(text, result)
    })
  }
  const folders = rows.some(({ kind }) => kind === 'folder')
  return (
    <FormDialog
      title={`Delete ${named(rows)}?`}
      submitLabel="Delete"
      danger
      canSubmit={keepDays !== undefined}
      onSubmit={remove}
      onClose={onClose}
    >
      {rows.length > 1 && <p>{formatList(rows.map(({ name }) => name))}</p>}
      <p className="muted">
        {folders && 'A folder goes with everything in it. '}
        {keepDays === 0 || forever
          ? 'This cannot be undone. '
          : keepDays &&
            `For ${plural(keepDays, 'day')}, only you can still open it, under Recently deleted. `}
        Originals, backups and copies that you have shared are not touched.
      </p>
      {keepDays !== 0 && (
        <Checkbox isSelected={forever} onChange={setForever}>
          Delete for good, with all earlier versions
        </Checkbox>
      )}
    </FormDialog>
  )
}
