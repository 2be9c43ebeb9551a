/** Which columns give labels, and whether any other seems to. */
import { nearest } from '../input/nearest.ts'
import { quoted } from '../input/text.ts'
import type { Findings } from './findings.ts'
import { columnsMeaning, GROUPING, type Meaning, meaningOf } from './headings.ts'
import type { LabelCells } from './label-cell.ts'
import { address, cellAt, columnName, type Row, type Table } from './sheet.ts'
import { tick } from './values.ts'

/** Longer text in a column that is not read is prose. */
const LONGEST_LIST = 4000
/** Each is compared with every label. */
const ROWS_CHECKED_FOR_SLIPS = 5000

/** What one column holds, judged by the labels of the policy. */
export interface Survey {
  column: number
  meaning?: Meaning
  filled: number
  /** Cells that say yes or no, and those of them that say yes. */
  ticks: number
  ticked: number
  /** The labels in each row that names any, and whether the cell holds nothing else. */
  found: Map<Row, { labels: string[]; isWhole: boolean }>
}

export function surveyColumns(table: Table, cells: LabelCells): Survey[] {
  const surveys: Survey[] = []
  const at = (column: number): Survey =>
    (surveys[column] ??= {
      column,
      meaning: meaningOf(table.headings[column] ?? ''),
      filled: 0,
      ticks: 0,
      ticked: 0,
      found: new Map(),
    })
  table.headings.forEach((_, column) => at(column))
  for (const row of table.rows) {
    row.cells.forEach((_, column) => {
      const cell = cellAt(row, column)
      if (cell === '') return
      const survey = at(column)
      survey.filled++
      const said = tick(cell)
      if (said !== undefined) survey.ticks++
      if (said) survey.ticked++
      if (cell.length > LONGEST_LIST) return
      const { known, unknown } = cells.read(cell, survey.meaning)
      if (known.length > 0) survey.found.set(row, { labels: known, isWhole: unknown.length === 0 })
    })
  }
  return surveys
}

const isAllTicks = ({ ticked, ticks, filled }: Survey): boolean => ticked > 0 && ticks === filled

/** Whether the heading is the label, and the cells say who has it. */
export function isTickColumn(table: Table, survey: Survey, cells: LabelCells): boolean {
  const heading = table.headings[survey.column]
  if (!heading || survey.meaning === 'labels' || survey.found.size > 0) return false
  return cells.find(heading) !== undefined || isAllTicks(survey)
}

function covers(wide: Survey, narrow: Survey): boolean {
  return [...narrow.found].every(([row, { labels }]) =>
    labels.every((label) => wide.found.get(row)?.labels.includes(label)),
  )
}

/** Empty when in doubt. `surveys` are those of the columns that hold no name. */
export function findLabelColumns(
  table: Table,
  surveys: Survey[],
  cells: LabelCells,
  labels: readonly string[],
): number[] {
  const headed = columnsMeaning(table.headings.map(meaningOf), 'labels')
  if (headed.length > 0) return headed

  const heading = ({ column }: Survey): string => table.headings[column] ?? ''
  const groups = surveys.filter(({ meaning, filled }) => meaning && GROUPING.includes(meaning) && filled > 0)
  const giving = groups.filter(({ found }) => found.size > 0)
  const grid = surveys.filter((each) => isTickColumn(table, each, cells) && 2 * each.ticks >= each.filled)
  if (grid.some((each) => cells.find(heading(each)))) {
    // A misspelt heading is taken too, so that it is reported and not passed over.
    return giving.length > 0
      ? []
      : grid.filter((each) => nearest(heading(each), labels)).map(({ column }) => column)
  }
  if (giving.length > 1 && giving.every((each) => /\d$/.test(heading(each))))
    return groups.filter((each) => /\d$/.test(heading(each))).map(({ column }) => column)
  if (giving.length > 0)
    return giving
      .filter((each) => giving.every((other) => covers(each, other)))
      .slice(0, 1)
      .map(({ column }) => column)

  const unnamed = surveys.filter(
    (each) => !each.meaning && heading(each) !== '' && 2 * each.found.size > each.filled,
  )
  const departments = groups.filter(({ meaning }) => meaning === 'department')
  const [best] = [unnamed, departments, groups].filter((found) => found.length > 0)
  return best?.length === 1 ? [best[0]!.column] : []
}

/**
 * Reports labels in a column that is not read. It stops the import only where the heading does not explain them,
 * and the owner did not choose the columns. `given` holds what each imported row's person gets.
 */
export function checkUnread(
  table: Table,
  unread: Survey[],
  given: Map<Row, ReadonlySet<string>>,
  { isChosen, isGrid, cells }: { isChosen: boolean; isGrid: boolean; cells: LabelCells },
  findings: Findings,
): void {
  for (const survey of unread) {
    const { column, meaning, found } = survey
    const name = columnName(table, column)
    if (
      survey.ticked > 0 &&
      isTickColumn(table, survey, cells) &&
      (cells.find(table.headings[column]!) || (isGrid && !meaning))
    )
      findings.warn(`The ticks in the column ${name} are not read.`)
    if (meaning === 'reads') continue
    for (const [row, { labels, isWhole }] of found) {
      const missed = labels.find((label) => given.get(row)?.has(label) === false)
      if (missed === undefined || !(isWhole || meaning === 'group')) continue
      const fact = `Cell ${address(row, column)} of ${findings.source} holds the label ${quoted(missed)}, but the column ${name} is not read`
      if (isChosen || meaning) findings.warn(`${fact}.`)
      else findings.problem('columns', `${fact}; put several labels in double quotes, or choose the columns.`)
      break
    }
  }
}

/** A label that has run over into the next column is missed by `checkUnread` if it is misspelt too. */
export function checkNeighbour(
  table: Table,
  survey: Survey | undefined,
  labels: readonly string[],
  findings: Findings,
): void {
  if (!survey || survey.meaning) return
  for (const row of table.rows.slice(0, ROWS_CHECKED_FOR_SLIPS)) {
    const cell = cellAt(row, survey.column)
    const label = cell === '' || survey.found.has(row) ? undefined : nearest(cell, labels)
    if (label === undefined || Math.abs(label.length - cell.length) > 2) continue
    return findings.warn(
      `Cell ${address(row, survey.column)} of ${findings.source} looks like the label ${quoted(label)}, but the column ${columnName(table, survey.column)} is not read.`,
    )
  }
}
