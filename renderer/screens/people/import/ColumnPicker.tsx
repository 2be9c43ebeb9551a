import { type ReactNode, useState } from 'react'
import { columnLetter, type TableReview } from '../../../../shared/user-table.ts'
import { Select } from '../../../ui/Choice.tsx'

const USES = [
  { id: 'none', label: 'Not used' },
  { id: 'name', label: 'Name' },
  { id: 'labels', label: 'Labels' },
] as const

type Columns = Pick<TableReview, 'nameColumns' | 'labelColumns'>

interface Props {
  table: TableReview
  onChange: (columns: Partial<Columns>) => void
}

/** The first rows, with what each column is used for. Columns that the file's reader found come first. */
export function ColumnPicker({ table, onChange }: Props): ReactNode {
  const { nameColumns, labelColumns } = table
  const [order] = useState(() => [...new Set([...nameColumns, ...labelColumns, ...table.headings.keys()])])
  const roleOf = (column: number): (typeof USES)[number]['id'] =>
    nameColumns.includes(column) ? 'name' : labelColumns.includes(column) ? 'labels' : 'none'
  const heading = (column: number): string => table.headings[column] || `Column ${columnLetter(column)}`

  function choose(column: number, use: string): void {
    const changed = (columns: number[], id: string): number[] => [
      ...columns.filter((other) => other !== column),
      ...(use === id ? [column] : []),
    ]
    const touched = [use, roleOf(column)]
    onChange({
      ...(touched.includes('name') && { nameColumns: changed(nameColumns, 'name') }),
      ...(touched.includes('labels') && { labelColumns: changed(labelColumns, 'labels') }),
    })
  }

  return (
    <div className="sheet-scroll">
      <table className="sheet-example" aria-label="The first rows">
        <thead>
          <tr>
            {order.map((column) => (
              <th key={column}>
                <div className="truncate">{heading(column)}</div>
                <Select
                  hideLabel
                  label={`Use of ${heading(column)}`}
                  options={USES}
                  value={roleOf(column)}
                  onChange={(use) => choose(column, use)}
                />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {table.firstRows.map((cells, row) => (
            <tr key={row}>
              {order.map((column) => (
                <td key={column} className={roleOf(column) === 'none' ? 'muted' : undefined}>
                  <div className="truncate">{cells[column]}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}
