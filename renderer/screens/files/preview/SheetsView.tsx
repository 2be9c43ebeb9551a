/** Workbooks and CSV, a stretch of rows at a time. */
import { ChevronLeft, ChevronRight, Table2 } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import { type SheetShown, textOfRows } from '../../../../shared/documents.ts'
import { KeygroveError } from '../../../../shared/errors.ts'
import { batches } from '../../../../shared/lists.ts'
import { columnLetter } from '../../../../shared/user-table.ts'
import { Button, IconButton } from '../../../ui/Button.tsx'
import { DocumentFrame, Scroller } from '../../../ui/DocumentFrame.tsx'
import { EmptyState } from '../../../ui/Layout.tsx'

const [ROWS_AT_ONCE, CELLS_AT_ONCE] = [500, 15_000]
const MOST_CELLS_PRINTED = 100_000
/** In a wider sheet, columns that hold nothing are left out. */
const MOST_COLUMNS_IN_FULL = 50
const NUMBER = /^[\s(+−-]*\p{Sc}?\s*-?\d[\d\s.,']*[%)\p{Sc}\s]*$/u

type Rows = SheetShown['rows']

interface Stretch {
  sheet: SheetShown
  columns: number[]
  rows: Rows
}

function stretchesOf(sheet: SheetShown): Stretch[] {
  const used = new Set<number>()
  for (const { cells } of sheet.rows) cells.forEach((cell, column) => cell && used.add(column))
  const sorted = [...used].sort((a, b) => a - b)
  const width = (sorted.at(-1) ?? -1) + 1
  const columns = width > MOST_COLUMNS_IN_FULL ? sorted : Array.from({ length: width }, (_, column) => column)
  const parts = [...batches(sheet.rows, ROWS_AT_ONCE, CELLS_AT_ONCE, () => columns.length)]
  return (parts.length > 0 ? parts : [[]]).map((rows) => ({ sheet, columns, rows }))
}

function Grid({ columns, rows }: Omit<Stretch, 'sheet'>): ReactNode {
  return (
    <table className="grid-table">
      <thead data-unsearched>
        <tr>
          <th aria-label="Row" />
          {columns.map((column) => (
            <th key={column} scope="col">
              {columnLetter(column)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ number, cells }) => (
          <tr key={number}>
            <th scope="row" data-unsearched>
              {number}
            </th>
            {columns.map((column) => (
              <td key={column} data-number={NUMBER.test(cells[column]?.slice(0, 50) ?? '') || undefined}>
                {cells[column]}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}

export function SheetsView({ sheets, note }: { sheets: SheetShown[]; note?: string }): ReactNode {
  const stretches = useMemo(() => sheets.flatMap(stretchesOf), [sheets])
  const texts = useMemo(() => stretches.map(({ rows }) => textOfRows(rows)), [stretches])
  const [at, setAt] = useState(() =>
    Math.max(
      0,
      stretches.findIndex(({ sheet }) => !sheet.hidden),
    ),
  )
  const shown = stretches[at]
  if (!shown) return <EmptyState icon={Table2} title="This workbook has no sheet with cells" />
  const { sheet, columns, rows } = shown

  const step = (label: string, icon: typeof ChevronLeft, to: number): ReactNode => (
    <IconButton
      label={label}
      icon={icon}
      size="small"
      isDisabled={stretches[to]?.sheet !== sheet}
      onPress={() => setAt(to)}
    />
  )
  const [first, last, end] = [rows[0], rows.at(-1), sheet.rows.at(-1)].map((row) =>
    row?.number.toLocaleString(),
  )
  const paging = rows.length < sheet.rows.length && (
    <>
      {step('Earlier rows', ChevronLeft, at - 1)}
      <span className="hint">
        Rows {first} to {last} of {end}
      </span>
      {step('Later rows', ChevronRight, at + 1)}
    </>
  )
  function printed(): ReactNode {
    if (sheet.rows.length * columns.length > MOST_CELLS_PRINTED)
      throw new KeygroveError(
        'over-limit',
        'This sheet is too large to print here. Print it from another app.',
      )
    return (
      <>
        {sheet.name && <h2>{sheet.name}</h2>}
        <Grid columns={columns} rows={sheet.rows} />
      </>
    )
  }
  return (
    <DocumentFrame printed={printed} note={note} parts={{ texts, reveal: setAt }} tools={paging}>
      <Scroller key={at} part={at}>
        {rows.length > 0 ? (
          <Grid columns={columns} rows={rows} />
        ) : (
          <EmptyState icon={Table2} title="This sheet is empty" />
        )}
      </Scroller>
      {sheet.name && (
        <div className="row sheet-tabs" role="group" aria-label="Sheets">
          {sheets.map((each, key) => (
            <Button
              key={key}
              variant="quiet"
              size="small"
              aria-pressed={each === sheet}
              onPress={() => setAt(stretches.findIndex((stretch) => stretch.sheet === each))}
            >
              {each.hidden ? `${each.name} (hidden)` : each.name}
            </Button>
          ))}
        </div>
      )}
    </DocumentFrame>
  )
}
