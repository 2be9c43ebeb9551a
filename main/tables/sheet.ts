/** A table as text in rows and columns, whatever kind of file it came from. */
import { columnLetter } from '../../shared/user-table.ts'
import type { Row, Sheet } from '../documents/worksheet.ts'
import { trimName } from '../input/names.ts'
import { quoted } from '../input/text.ts'

export type { Row, Sheet }

/** A sheet, cut at its header. */
export interface Table extends Sheet {
  headerRow: number
  /** Up to the last one that is not empty. */
  headings: string[]
}

/** Takes off the apostrophe that keeps a spreadsheet from running a cell as a formula. */
export function cellAt(row: Row, column: number): string {
  const cell = row.cells[column]
  return cell ? trimName(cell).replace(/(?<=^|;)'(?=[ "]*[=+\-@＝＋－＠])/g, '') : ''
}

export function headingsOf(cells: Row['cells']): string[] {
  const headings = Array.from(cells, (cell) => trimName(cell ?? '').replace(/\s+/g, ' '))
  return headings.slice(0, headings.findLastIndex((heading) => heading !== '') + 1)
}

export function address(row: Row, column: number): string {
  return `${columnLetter(column)}${row.number}`
}

export function columnName(table: Table, column: number): string {
  const heading = table.headings[column]
  return heading ? quoted(heading) : columnLetter(column)
}
