import { type ReactNode, useMemo } from 'react'
import { nameKey, type PolicyUser } from '../../../../shared/policy.ts'
import type { TableReview } from '../../../../shared/user-table.ts'
import type { UserInfo } from '../../../../shared/vault.ts'
import { plural } from '../../../lib/format.ts'
import { rowsOf } from '../../../lib/rows.ts'
import { Banner } from '../../../ui/Banner.tsx'
import { Badge, LabelChips } from '../../../ui/Chip.tsx'
import { Lines } from '../../../ui/Lines.tsx'
import { type Column, VirtualTable } from '../../../ui/VirtualTable.tsx'
import { ChangeDialog } from '../../policy/change/ChangeDialog.tsx'

const EFFECTS = { New: 'success', Changed: 'warning', Unchanged: undefined } as const
type Row = PolicyUser & { effect: keyof typeof EFFECTS }

const COLUMNS: Column<Row>[] = [
  { id: 'name', title: 'Name', cell: ({ name }) => name },
  { id: 'labels', title: 'Labels', cell: ({ labels }) => <LabelChips names={labels} most={3} /> },
  {
    id: 'effect',
    title: 'Effect',
    width: '96px',
    cell: ({ effect }) => <Badge tone={EFFECTS[effect]}>{effect}</Badge>,
  },
]

interface Props {
  users: readonly UserInfo[]
  file: string
  table: TableReview
  onApplied: () => void
  onClose: () => void
}

export function ImportPreview({ file, table, users, ...dialog }: Props): ReactNode {
  const rows = useMemo(() => {
    const text = (labels: string[]): string => JSON.stringify(labels.toSorted())
    const held = new Map(users.map(({ name, labels }) => [nameKey(name), text(labels)]))
    return table.users.map((row): Row => {
      const before = held.get(nameKey(row.name))
      return { ...row, effect: !before ? 'New' : before === text(row.labels) ? 'Unchanged' : 'Changed' }
    })
  }, [table, users])
  const counts = Object.keys(EFFECTS).map(
    (effect) =>
      `${rows.filter((row) => row.effect === effect).length.toLocaleString()} ${effect.toLowerCase()}`,
  )
  const people = plural(rows.length, 'person', 'people')
  return (
    <ChangeDialog
      title={`Import ${people} from ${file}?`}
      submitLabel="Import"
      done={`Imported ${people}`}
      request={{ change: { kind: 'import-users', users: table.users, newLabels: table.newLabels } }}
      {...dialog}
    >
      <p className="muted">{counts.join(', ')}. People who are not in the table stay as they are.</p>
      {table.warnings.length > 0 && (
        <Banner tone="warning">
          <Lines label="Warnings" lines={table.warnings} />
        </Banner>
      )}
      <div className="dialog-table">
        <VirtualTable
          label="People in the table"
          columns={COLUMNS}
          rows={rowsOf(rows)}
          rowKey={({ name }) => name}
        />
      </div>
    </ChangeDialog>
  )
}
