/** Tells the header from a title above it, and the sheet with the table from the others. */
import { nameKey } from '../../shared/policy.ts'
import type { TableChoices } from '../../shared/user-table.ts'
import { quoted } from '../input/text.ts'
import type { Findings } from './findings.ts'
import { columnsMeaning, GROUPING, type Meaning, meaningOf, NAMING } from './headings.ts'
import { headingsOf, type Row, type Sheet, type Table } from './sheet.ts'

/** A title and notes may stand above the header. */
export const HEADER_WITHIN = 50

const RANKS = { none: 0, anyRow: 1, names: 2, namesAndGroups: 3, namesAndLabels: 4, chosen: 5 }

/** How surely a row is the header. Rows with no known heading are told apart by their width. */
export type Ranker = (cells: Row['cells']) => number

export function ranker(labels: readonly string[], choices: TableChoices): Ranker {
  const labelKeys = new Set(labels.map(nameKey))
  const chosen = [...(choices.nameColumns ?? []), ...(choices.labelColumns ?? [])].flatMap((column) =>
    typeof column === 'string' ? [nameKey(column)] : [],
  )
  return (cells) => {
    const keys = [...new Set(headingsOf(cells).map(nameKey))].filter((key) => key !== '')
    if (keys.length < 2) return RANKS.none
    if (chosen.length > 0 && chosen.every((key) => keys.includes(key))) return RANKS.chosen
    const meanings = keys.map(meaningOf)
    const has = (...wanted: readonly Meaning[]): boolean => columnsMeaning(meanings, ...wanted).length > 0
    if (!has(...NAMING))
      return has('labels', ...GROUPING) ? RANKS.names : RANKS.anyRow + (1 - 1 / keys.length)
    if (has('labels')) return RANKS.namesAndLabels
    const isGrid = keys.filter((key) => labelKeys.has(key)).length > 1
    return has(...GROUPING) || isGrid ? RANKS.namesAndGroups : RANKS.names
  }
}

/** The first of those that rank highest. */
export function bestHeader<Candidate extends Pick<Row, 'cells'>>(
  candidates: Candidate[],
  rank: Ranker,
): Candidate | undefined {
  const ranks = candidates.map(({ cells }) => rank(cells))
  const best = Math.max(...ranks)
  return best > RANKS.none ? candidates[ranks.indexOf(best)] : undefined
}

function cutAtHeader(sheet: Sheet, rank: Ranker): Table | undefined {
  let header = bestHeader(
    sheet.rows.filter(({ number }) => number <= HEADER_WITHIN),
    rank,
  )
  if (!header) return undefined
  // A header of two rows has "Name" merged down both, and the finer headings in the lower.
  const below = sheet.rows[sheet.rows.indexOf(header) + 1]
  const upper = header.cells
  if (below?.spans?.some(([column]) => upper[column] && below.cells[column] === upper[column])) header = below
  const headerRow = header.number
  return {
    ...sheet,
    headerRow,
    headings: headingsOf(header.cells),
    rows: sheet.rows.filter(({ number }) => number > headerRow),
  }
}

export function chooseSheet(
  sheets: Sheet[],
  rank: Ranker,
  chosen: string | undefined,
  findings: Findings,
): { table?: Table; names: string[] } {
  const tables = sheets.flatMap((sheet) => cutAtHeader(sheet, rank) ?? [])
  const names = tables.map(({ name }) => name!)
  const workbook = `The workbook ${findings.source}`
  if (chosen !== undefined) {
    const table = tables.find(({ name }) => nameKey(name!) === nameKey(chosen))
    if (!table && tables.length > 0)
      findings.problem(
        'sheet',
        `${workbook} has no table on a sheet ${quoted(chosen)}; choose ${names.map(quoted).join(' or ')}.`,
      )
    return { table: table ?? tables[0], names }
  }

  const rankOf = (table: Table): number => Math.floor(rank(table.headings))
  const [table, ...others] = tables.toSorted(
    (a, b) => rankOf(b) - rankOf(a) || Number(a.hidden) - Number(b.hidden),
  )
  if (table?.hidden)
    findings.problem(
      'sheet',
      `${workbook} has its user table on the hidden sheet ${quoted(table.name!)}; show that sheet, or choose it.`,
    )
  for (const other of others) {
    if (!other.hidden && rankOf(other) === rankOf(table!))
      findings.problem(
        'sheet',
        `${workbook} has user tables on the sheets ${quoted(table!.name!)} and ${quoted(other.name!)}; choose one.`,
      )
    else if (rankOf(other) >= RANKS.names)
      findings.warn(`The ${other.hidden ? 'hidden ' : ''}sheet ${quoted(other.name!)} is not read.`)
  }
  return { table, names }
}
