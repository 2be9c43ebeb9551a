import { type ReactNode, useMemo, useState } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import { nameKey, type PolicyUser } from '../../../shared/policy.ts'
import type { UserInfo } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { plural } from '../../lib/format.ts'
import { rowsOf } from '../../lib/rows.ts'
import { Badge, LabelChips } from '../../ui/Chip.tsx'
import { FormDialog } from '../../ui/Dialog.tsx'
import { type Column, VirtualTable } from '../../ui/VirtualTable.tsx'
import { ChangeDialog } from '../policy/change/ChangeDialog.tsx'

export interface Table {
  name: string
  rows: PolicyUser[]
}

export async function readTable({ name, token }: Grant): Promise<Table> {
  return { name, rows: await api.people.readTable({ file: token }) }
}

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
  onClose: () => void
}

function Preview({ table, users, onClose }: Props & { table: Table }): ReactNode {
  const rows = useMemo(() => {
    const text = (labels: string[]): string => JSON.stringify(labels.toSorted())
    const held = new Map(users.map(({ name, labels }) => [nameKey(name), text(labels)]))
    return table.rows.map((row): Row => {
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
      title={`Import ${people} from ${table.name}?`}
      submitLabel="Import"
      done={`Imported ${people}`}
      request={{ change: { kind: 'import-users', users: table.rows } }}
      onClose={onClose}
    >
      <p className="muted">{counts.join(', ')}. People who are not in the table stay as they are.</p>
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

export function ImportDialog({ dropped, ...props }: Props & { dropped?: Table }): ReactNode {
  const [table, setTable] = useState(dropped)
  if (table) return <Preview table={table} {...props} />

  async function choose(): Promise<false> {
    const filters = [
      { name: 'Spreadsheets', extensions: ['xlsx', 'csv', 'tsv', 'txt'] },
      { name: 'All files', extensions: ['*'] },
    ]
    const [file] = await api.app.choose({ kind: 'file', title: 'Import people', filters })
    if (file) setTable(await readTable(file))
    return false
  }
  return (
    <FormDialog
      title="Import people from a spreadsheet"
      submitLabel="Choose file…"
      onSubmit={choose}
      onClose={props.onClose}
    >
      <p className="muted">
        Use an Excel, CSV or TSV file with these two columns. You will see what it changes before anything is
        applied.
      </p>
      <table className="sheet-example" aria-label="Example">
        <thead>
          <tr>
            <th>name</th>
            <th>labels</th>
          </tr>
        </thead>
        <tbody>
          <tr>
            <td>chair</td>
            <td>Board</td>
          </tr>
          <tr>
            <td>payroll</td>
            <td>Finance; People</td>
          </tr>
        </tbody>
      </table>
    </FormDialog>
  )
}
