import type { FileInfo } from '../../shared/files.ts'
import type { AccessReport } from '../../shared/vault.ts'

type Cell = string | number

/** What a spreadsheet may take for the start of a formula, the full-width forms included. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/
/** Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell in mid-field. */
const FORMULA_AFTER_SEPARATOR = /([;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g

function field(cell: Cell): string {
  if (typeof cell === 'number') return String(cell)
  const text = (FORMULA.test(cell) ? `'${cell}` : cell).replace(FORMULA_AFTER_SEPARATOR, "$1'")
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** Excel reads a CSV file as UTF-8 only when it starts with a byte-order mark. */
function csv(rows: Cell[][]): string {
  return `\ufeff${rows.map((row) => `${row.map(field).join(',')}\r\n`).join('')}`
}

/** One row for each user: the labels they hold, the labels they read, and how much that is. */
export function accessReportCsv(report: AccessReport): string {
  return csv([
    ['user', 'labels', 'reads', 'files', 'bytes'],
    ...report.users.map((user) => [
      user.name,
      user.labels.join('; '),
      user.reads.join('; '),
      user.files,
      user.bytes,
    ]),
  ])
}

/** One row for each file: its label, and who reads it. */
export function fileAccessCsv(files: readonly FileInfo[], report: AccessReport): string {
  const readers = new Map(report.labels.map((label) => [label.name, label.readers.join('; ')]))
  return csv([
    ['file', 'label', 'readers'],
    ...files.map((file) => [file.path, file.label, readers.get(file.label) ?? '']),
  ])
}
