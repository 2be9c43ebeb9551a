import { type ReactNode, useState } from 'react'
import type { BrowseRow, MoveResult } from '../../../../shared/files.ts'
import { api } from '../../../lib/api.ts'
import { formatList } from '../../../lib/format.ts'
import { useQuery } from '../../../lib/query.ts'
import { RadioGroup } from '../../../ui/Choice.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { named } from '../paths.ts'
import { readersOf } from './LabelPicker.tsx'

interface Props {
  rows: readonly BrowseRow[]
  folder: string
  differing: MoveResult['differing']
  onMove: (takeLabel: boolean) => Promise<void>
  onClose: () => void
}

/** Nothing is chosen beforehand: either answer can show a file to people who should not see it there. */
export function MoveLabelDialog({ rows, folder, differing, onMove, onClose }: Props): ReactNode {
  const [choice, setChoice] = useState<'take' | 'keep' | null>(null)
  const labels = useQuery(() => api.people.accessReport()).data?.labels ?? []
  const { folderLabel } = differing[0]!
  const own = [...new Set(differing.map(({ label }) => label))]
  const options = [
    {
      id: 'take',
      label: `Change to ${folderLabel}`,
      description: `Read by: ${readersOf(labels, folderLabel, 8)}`,
    },
    {
      id: 'keep',
      label: `Keep ${formatList(own)}`,
      description:
        own.length === 1 ? `Read by: ${readersOf(labels, own[0]!, 8)}` : 'The readers stay the same',
    },
  ] as const
  return (
    <FormDialog
      title={`Move ${named(rows)}`}
      submitLabel="Move"
      canSubmit={choice !== null}
      onSubmit={() => onMove(choice === 'take')}
      onClose={onClose}
    >
      <p className="muted">
        “{folder}” has the label {folderLabel}.
        {rows.some(({ kind }) => kind === 'folder') && ' Narrower labels inside a folder stay either way.'}{' '}
        Whoever reads a file also sees the names of the folders above it.
      </p>
      <RadioGroup
        label="Which label should it have there?"
        options={options}
        value={choice}
        onChange={setChoice}
      />
    </FormDialog>
  )
}
