/** Reads CSV and its kin. */
import { CsvError, type Options, parse } from 'csv-parse/sync'
import { KeygroveError } from '../../shared/errors.ts'
import { bestHeader, HEADER_WITHIN, type Ranker } from './header.ts'
import { headingsOf, type Row, type Table } from './sheet.ts'

export const MAX_ROWS = 2_000_000
const MAX_ROW_LENGTH = 1024 * 1024
/** A heading in quotes may run over several lines. */
const LINES_IN_A_HEADER = 20
const LONGEST_HEADER = 64 * 1024
const DELIMITERS = [',', ';', '\t', '|']
const LENIENT: Options = { relax_quotes: true, relax_column_count: true, trim: true, record_delimiter: '\n' }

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

function firstRecord(lines: string[], delimiter: string): string[] {
  try {
    return parse(lines.join('\n').slice(0, LONGEST_HEADER), { ...LENIENT, delimiter, to: 1 })[0] ?? []
  } catch {
    return []
  }
}

/** The delimiter is the one that splits a line into the headings, so the data cannot mislead it. */
export function readDelimited(text: string, rank: Ranker, source: string): Table | undefined {
  checkSize(text, source)
  const lines = text.split('\n', HEADER_WITHIN + LINES_IN_A_HEADER)
  const header = bestHeader(
    lines.slice(0, HEADER_WITHIN).flatMap((_, line) =>
      DELIMITERS.map((delimiter) => ({
        line,
        delimiter,
        cells: firstRecord(lines.slice(line, line + LINES_IN_A_HEADER), delimiter),
      })),
    ),
    rank,
  )
  if (!header) return undefined

  const rows: Row[] = []
  let number = header.line + 1
  try {
    parse(text.slice(lines.slice(0, header.line).reduce((sum, line) => sum + line.length + 1, 0)), {
      ...LENIENT,
      delimiter: header.delimiter,
      max_record_size: MAX_ROW_LENGTH,
      on_record(cells: string[]) {
        const width = cells.findLastIndex((cell) => cell !== '') + 1
        if (width > 0 && number > header.line + 1) rows.push({ number, cells: cells.slice(0, width) })
        number++
        return null
      },
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    throw new KeygroveError(
      'bad-input',
      `Row ${number} of ${source} has a double quote that is not closed at the end of its cell; close or remove it.`,
    )
  }
  return { headerRow: header.line + 1, headings: headingsOf(header.cells), rows }
}
