/** Reads a staff list in CSV, TSV or xlsx. */
import { KeygroveError } from '../../shared/errors.ts'
import type { Policy } from '../../shared/policy.ts'
import type { TableChoices, TableReview } from '../../shared/user-table.ts'
import { Unreadable } from '../documents/kinds.ts'
import { readWorkbook } from '../documents/workbook.ts'
import { decodeNames } from '../input/text.ts'
import { readDelimited } from './delimited.ts'
import { Findings } from './findings.ts'
import { chooseSheet, HEADER_WITHIN, ranker } from './header.ts'
import { LabelCells } from './label-cell.ts'
import { checkNeighbour, checkUnread, surveyColumns } from './label-columns.ts'
import { settleLayout } from './layout.ts'
import { RowLabels } from './row-labels.ts'
import { cellAt, type Sheet, type Table } from './sheet.ts'
import { UserRows } from './user-rows.ts'

export const MAX_TABLE_BYTES = 32 * 1024 * 1024
const ROWS_SHOWN = 5
const LONGEST_CELL_SHOWN = 200

function sheetsOf(bytes: Uint8Array, source: string): Sheet[] {
  try {
    return readWorkbook(bytes, 'data')
  } catch (error) {
    if (error instanceof Unreadable && error.isOverLimit)
      throw new KeygroveError(
        'over-limit',
        `The workbook ${source} ${error.message}; save the user table alone as CSV.`,
      )
    throw new KeygroveError(
      'bad-input',
      `The user table ${source} is damaged, or is not an xlsx workbook that Keygrove reads; save it again as xlsx or CSV.`,
    )
  }
}

/** The kind of table is told by its first bytes, not by the file's name. */
function findTable(
  bytes: Uint8Array,
  labels: readonly string[],
  choices: TableChoices,
  findings: Findings,
): { table?: Table; names: string[] } {
  const { source } = findings
  const rank = ranker(labels, choices)
  const magic = Buffer.from(bytes.subarray(0, 4)).toString('hex')
  if (magic === '504b0304') return chooseSheet(sheetsOf(bytes, source), rank, choices.sheet, findings)
  if (magic === 'd0cf11e0') {
    throw new KeygroveError(
      'bad-input',
      `The user table ${source} is an old or password-protected Excel file; save it as plain xlsx or CSV.`,
    )
  }
  return { table: readDelimited(decodeNames(bytes, `user table ${source}`), rank, source), names: [] }
}

/** Throws only for a file that holds no table, or a choice that does not fit it. Labels come back spelt as in the vault. */
export function reviewUserTable(
  bytes: Uint8Array,
  policy: Policy,
  source: string,
  choices: TableChoices = {},
): TableReview {
  const labels = policy.labels.map(({ name }) => name)
  const findings = new Findings(source)
  const { table, names } = findTable(bytes, labels, choices, findings)
  if (!table) {
    throw new KeygroveError(
      'bad-input',
      `The user table ${source} has no header in its first ${HEADER_WITHIN} rows; add a row with the headings "name" and "labels".`,
    )
  }
  const cells = new LabelCells(labels)
  const surveys = surveyColumns(table, cells)
  const layout = settleLayout(table, surveys, { cells, labels }, choices, findings)
  const { nameColumns } = layout
  const labelColumns = layout.labelColumns.map(({ column }) => column)
  const rowLabels = new RowLabels(table, labels, choices, findings)
  const people = new UserRows(layout, rowLabels, choices.leaveOut ?? [], findings)

  if (nameColumns.length > 0 && labelColumns.length > 0) for (const row of table.rows) people.add(row)
  const unread = surveys.filter(
    ({ column }) => !nameColumns.includes(column) && !labelColumns.includes(column),
  )
  const isGrid = layout.labelColumns.some(({ isTicks }) => isTicks)
  checkUnread(
    table,
    unread,
    people.given(),
    { isChosen: choices.labelColumns !== undefined, isGrid, cells },
    findings,
  )
  if (!isGrid)
    checkNeighbour(
      table,
      unread.find(({ column }) => labelColumns.includes(column - 1)),
      labels,
      findings,
    )
  const users = people.finish(policy.users.map(({ name }) => name))
  if (users.length === 0 && findings.problems().length === 0)
    findings.problem('cell', `The user table ${source} has no users to import below its header.`)

  const problems = findings.problems()
  const given = new Set(users.flatMap((user) => user.labels))
  return {
    sheets: names,
    sheet: table.name,
    headings: table.headings,
    firstRows: table.rows
      .slice(0, ROWS_SHOWN)
      .map((row) => table.headings.map((_, column) => cellAt(row, column).slice(0, LONGEST_CELL_SHOWN))),
    nameColumns,
    labelColumns,
    unknown: rowLabels.unknown,
    users: problems.length > 0 ? [] : users,
    newLabels: [...given].filter((label) => !cells.find(label)),
    problems,
    warnings: findings.warnings(),
  }
}
