/** Settles which columns are read: those that the owner chose, or else those that leave no doubt. */
import { KeygroveError } from '../../shared/errors.ts'
import { nameKey } from '../../shared/policy.ts'
import { type ColumnChoice, columnLetter, type TableChoices } from '../../shared/user-table.ts'
import { nearest } from '../input/nearest.ts'
import { quoted } from '../input/text.ts'
import type { Findings } from './findings.ts'
import type { LabelCells } from './label-cell.ts'
import { findLabelColumns, isTickColumn, type Survey } from './label-columns.ts'
import { findNameColumns } from './name-columns.ts'
import { cellAt, columnName, type Row, type Table } from './sheet.ts'
import type { Layout } from './user-rows.ts'

const MOST_HEADINGS_LISTED = 60

function listHeadings({ headings, headerRow }: Table): string {
  const named = headings.filter(Boolean)
  const rest = named.length > MOST_HEADINGS_LISTED ? ' and more' : ''
  return `Row ${headerRow} has ${named.slice(0, MOST_HEADINGS_LISTED).map(quoted).join(', ')}${rest}.`
}

function resolve(table: Table, surveys: Survey[], chosen: ColumnChoice[], source: string): number[] {
  const columns = chosen.flatMap((choice) => {
    const byHeading = surveys.filter(
      ({ column }) => typeof choice === 'string' && nameKey(table.headings[column] ?? '') === nameKey(choice),
    )
    const byPlace = surveys.filter(
      ({ column }) => column === choice || columnLetter(column) === String(choice).toUpperCase(),
    )
    const found = byHeading.length > 0 ? byHeading : byPlace
    if (found.length > 0) return found.map(({ column }) => column)
    throw new KeygroveError(
      'bad-input',
      `The user table ${source} has no column ${quoted(String(choice))}. ${listHeadings(table)}`,
    )
  })
  return [...new Set(columns)]
}

export function settleLayout(
  table: Table,
  surveys: Survey[],
  { cells, labels }: { cells: LabelCells; labels: readonly string[] },
  choices: TableChoices,
  findings: Findings,
): Layout {
  const { source } = findings
  const { columns: nameColumns, rivals } = choices.nameColumns
    ? { columns: resolve(table, surveys, choices.nameColumns, source) }
    : findNameColumns(table)
  const others = surveys.filter(({ column }) => !nameColumns.includes(column))
  const columns = choices.labelColumns
    ? resolve(table, surveys, choices.labelColumns, source)
    : findLabelColumns(table, others, cells, labels)

  const ask = (fact: string): void =>
    findings.problem('columns', `The user table ${source} ${fact}. ${listHeadings(table)}`)
  if (rivals)
    ask(
      `has two columns of names, ${rivals
        .slice(0, 2)
        .map((column) => columnName(table, column))
        .join(' and ')}; choose one, or both`,
    )
  else if (nameColumns.length === 0)
    ask('has no header that says where the names are; choose their column, or add the heading "name"')
  if (columns.length === 0)
    ask('does not make clear which column gives the labels; choose it, or add the heading "labels"')
  for (const column of columns) {
    const name = columnName(table, column)
    if (nameColumns.includes(column)) ask(`cannot have both names and labels in the column ${name}`)
    if (
      cells.find(table.headings[column] ?? '') &&
      surveys[column]!.found.size > 0 &&
      !surveys[column]!.meaning
    )
      ask(`has a label, ${name}, where a heading should be; add a row of headings above it`)
    if (!choices.labelColumns && table.isColumnHidden?.(column))
      findings.problem(
        'columns',
        `The column ${name} of ${source} gives labels, but is hidden; show it, or choose the columns.`,
      )
  }

  const labelColumns = columns.map((column) => ({
    column,
    meaning: surveys[column]!.meaning,
    isTicks: isTickColumn(table, surveys[column]!, cells),
  }))
  // `payroll,Finance,People` without quotes runs past the header. In a workbook, a note may stand there too.
  const width = table.headings.length
  const last = labelColumns.find(({ column, isTicks }) => column === width - 1 && !isTicks)
  const isLabels = (cell: string): boolean =>
    table.name === undefined || cells.read(cell).known.length > 0 || nearest(cell, labels) !== undefined
  const overflow = (row: Row): Layout['labelColumns'] =>
    last
      ? row.cells.slice(width).flatMap((_, past) => {
          const cell = cellAt(row, width + past)
          return cell !== '' && isLabels(cell) ? [{ ...last, column: width + past }] : []
        })
      : []
  return { table, nameColumns, labelColumns, overflow }
}
