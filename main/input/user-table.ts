import { CsvError, parse, type Options } from 'csv-parse/sync'
import { KeygroveError } from '../../shared/errors.ts'
import type { PolicyUser } from '../../shared/policy.ts'
import { readInput } from './read.ts'
import { decodeNames, quoted } from './text.ts'
import { isHeader, UserRows } from './user-rows.ts'
import { readWorkbook } from './workbook.ts'

export const MAX_TABLE_BYTES = 32 * 1024 * 1024
export const MAX_ROWS = 2_000_000
const MAX_ROW_LENGTH = 1024 * 1024
/** A title and notes may stand above the header. */
const HEADER_WITHIN = 50
const DELIMITERS = [',', ';', '\t', '|']
const LENIENT: Options = { relax_quotes: true, relax_column_count: true, trim: true, record_delimiter: '\n' }

function noHeader(source: string): KeygroveError {
  return new KeygroveError(
    'bad-input',
    `The user table ${source} has no header in its first ${HEADER_WITHIN} rows; add a row with the headings "name" and "labels".`,
  )
}

function cellsOfLine(line: string, delimiter: string): string[] {
  try {
    return parse(line, { ...LENIENT, delimiter })[0] ?? []
  } catch {
    return []
  }
}

/** The delimiter is the one that splits a line into the headings, so the data cannot mislead it. */
function findHeader(
  text: string,
  source: string,
): { cells: string[]; delimiter: string; line: number; end: number } {
  let end = 0
  for (const [index, line] of text.split('\n', HEADER_WITHIN).entries()) {
    end += line.length + 1
    for (const delimiter of DELIMITERS) {
      const cells = cellsOfLine(line, delimiter)
      if (isHeader(cells)) return { cells, delimiter, line: index + 1, end }
    }
  }
  throw noHeader(source)
}

/** Refuses an oversized table before the parser allocates anything for it. */
function checkSize(text: string, source: string): void {
  for (let start = 0, row = 1; start < text.length; row++) {
    const found = text.indexOf('\n', start)
    const end = found < 0 ? text.length : found
    if (row > MAX_ROWS || end - start > MAX_ROW_LENGTH) {
      const limit = row > MAX_ROWS ? `${MAX_ROWS.toLocaleString('en')} rows` : '1 MiB in one row'
      throw new KeygroveError(
        'over-limit',
        `Row ${row} of ${source} passes the limit of ${limit}; check that it is the right file.`,
      )
    }
    start = end + 1
  }
}

function fromText(text: string, labels: readonly string[], source: string): PolicyUser[] {
  checkSize(text, source)
  const header = findHeader(text, source)
  const users = new UserRows(header.cells, labels, source)
  let row = header.line + 1
  try {
    parse(text.slice(header.end), {
      ...LENIENT,
      delimiter: header.delimiter,
      max_record_size: MAX_ROW_LENGTH,
      on_record(cells: string[]) {
        users.add(cells, row++)
        return null
      },
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    throw new KeygroveError(
      'bad-input',
      `Row ${row} of ${source} has a double quote that is not closed at the end of its cell; close or remove it.`,
    )
  }
  return users.finish()
}

function cellText(value: unknown): string {
  return value instanceof Date ? (value.toJSON() ?? '').slice(0, 10) : String(value ?? '')
}

async function fromWorkbook(
  bytes: Uint8Array,
  labels: readonly string[],
  source: string,
): Promise<PolicyUser[]> {
  const tables = (await readWorkbook(bytes, source)).flatMap((sheet) => {
    const header = sheet.rows.slice(0, HEADER_WITHIN).findIndex((row) => isHeader(row.map(cellText)))
    return header < 0 ? [] : [{ ...sheet, header }]
  })
  const [table, second] = tables
  if (!table) throw noHeader(source)
  if (second) {
    throw new KeygroveError(
      'bad-input',
      `The workbook ${source} has user tables on the sheets ${quoted(table.name)} and ${quoted(second.name)}; keep one.`,
    )
  }
  const users = new UserRows(table.rows[table.header]!.map(cellText), labels, source)
  table.rows.forEach((row, index) => {
    if (index > table.header) users.add(row.map(cellText), index + 1)
  })
  return users.finish()
}

/** The kind of table is told by its first bytes, not by the file's name. */
export async function parseUserTable(
  bytes: Uint8Array,
  labels: readonly string[],
  source: string,
): Promise<PolicyUser[]> {
  const magic = Buffer.from(bytes.subarray(0, 4)).toString('hex')
  if (magic === '504b0304') return fromWorkbook(bytes, labels, source)
  if (magic === 'd0cf11e0') {
    throw new KeygroveError(
      'bad-input',
      `The user table ${source} is an old or password-protected Excel file; save it as plain xlsx or CSV.`,
    )
  }
  return fromText(decodeNames(bytes, `user table ${source}`), labels, source)
}

/** Reads a CSV, TSV or xlsx table of users. Their labels come back spelt as in `labels`. */
export async function readUserTable(path: string, labels: readonly string[]): Promise<PolicyUser[]> {
  return parseUserTable(readInput(path, 'user table', MAX_TABLE_BYTES), labels, path)
}
