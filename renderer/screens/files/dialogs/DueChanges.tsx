import type { ReactNode } from 'react'
import type { FileChange } from '../../../../shared/files.ts'
import { api } from '../../../lib/api.ts'
import { useQuery } from '../../../lib/query.ts'
import { rowsOf } from '../../../lib/rows.ts'
import { Button } from '../../../ui/Button.tsx'
import { Badge, LabelChip } from '../../../ui/Chip.tsx'
import { type Column, VirtualTable } from '../../../ui/VirtualTable.tsx'
import { ACTION_WORDS } from '../action-words.ts'
import { readersOf } from './LabelPicker.tsx'

const ORDER = Object.keys(ACTION_WORDS)

function detailOf({ action, from, reason }: FileChange): string {
  if (action === 'kept-both') return `${from} has changed in the vault too`
  if (action === 'gone') return 'No longer in its source. It stays in the vault'
  return from === undefined
    ? (reason?.replace(/^it is held back, since (.)/, (_, first: string) => first.toUpperCase()) ?? '')
    : `From ${from}`
}

interface Props {
  changes: FileChange[]
  /** Asks for the label of a file that is held back. */
  onRelease?: (change: FileChange) => void
}

/** Who will read the files that the changes add. */
export function NewReaders({ changes }: Props): ReactNode {
  const labels = useQuery(() => api.people.accessReport()).data?.labels ?? []
  const fresh = new Set(
    changes.filter(({ action }) => action === 'added' || action === 'kept-both').map(({ label }) => label!),
  )
  if (fresh.size === 0) return null
  return (
    <div className="readers new-readers" role="group" aria-label="Who will read the new files">
      <strong>Who will read the new files</strong>
      {[...fresh].map((label) => (
        <p key={label}>
          <LabelChip name={label} /> {readersOf(labels, label, 12)}
        </p>
      ))}
    </div>
  )
}

/** What is about to happen to files, with whatever needs the owner's eye first. */
export function DueChanges({ changes: due, onRelease }: Props): ReactNode {
  const changes = due.toSorted((a, b) => ORDER.indexOf(a.action) - ORDER.indexOf(b.action))
  const columns: Column<FileChange>[] = [
    {
      id: 'action',
      title: 'What',
      width: '96px',
      cell: ({ action }) => <Badge tone={ACTION_WORDS[action].tone}>{ACTION_WORDS[action].due}</Badge>,
    },
    {
      id: 'path',
      title: 'File',
      cell: (change) => (
        <span className="file-name" title={`${change.path}\n${detailOf(change)}`}>
          <span className="truncate">{change.path}</span>
          <span className="truncate hint">{detailOf(change)}</span>
        </span>
      ),
    },
    {
      id: 'label',
      title: 'Label',
      width: 'max(132px, var(--label-column))',
      cell: (change) =>
        change.label === null ? (
          <Button size="small" onPress={() => onRelease?.(change)}>
            Choose label…
          </Button>
        ) : (
          <LabelChip name={change.label} />
        ),
    },
  ]
  return (
    <div className="due-changes" style={{ height: Math.min(changes.length, 6.5) * 40 + 44 }}>
      <VirtualTable
        label="Changes"
        columns={columns}
        rows={rowsOf(changes)}
        rowKey={({ path, action }) => `${action} ${path}`}
      />
    </div>
  )
}
