/** CSV and its kin, as one sheet. */
import { parse } from '#csv-parse'
import type { SheetShown } from '../../shared/documents.ts'
import { overLimit } from './kinds.ts'

/** Of two that fit equally well, the earlier is taken, since a comma is likelier to be part of a cell. */
const DELIMITERS = ['\t', ';', ',', '|']
const ROWS_TO_JUDGE_BY = 50
const MAX_ROWS = 1_048_576
const LENIENT = { relax_quotes: true, relax_column_count: true, record_delimiter: '\n' }

/** How well a delimiter fits: first by the rows that it cuts into the same number of cells, then by that number. */
function fit(text: string, delimiter: string): number {
  const rows = new Map<number, number>()
  const options = { ...LENIENT, delimiter, to: ROWS_TO_JUDGE_BY, skip_records_with_error: true }
  for (const { length } of parse(text, options)) if (length > 1) rows.set(length, (rows.get(length) ?? 0) + 1)
  return Math.max(0, ...[...rows].map(([cells, count]) => count + 1 - 1 / cells))
}

/** Throws a plain error where a quotation mark is never closed. */
export function readDelimited(whole: string, truncated: boolean): SheetShown {
  // Excel writes, and obeys, a first line such as "sep=;".
  const [line = '', named] = /^sep=(.)\n/i.exec(whole) ?? []
  const text = whole.slice(line.length)
  const fits = DELIMITERS.map((each) => fit(text.slice(0, 64 * 1024), each))
  const best = Math.max(...fits)
  const delimiter = named ?? (best > 0 ? DELIMITERS[fits.indexOf(best)]! : ',')
  const records = parse(text, { ...LENIENT, delimiter, to: MAX_ROWS + 1, skip_records_with_error: truncated })
  if (truncated) records.pop()
  if (records.length > MAX_ROWS) throw overLimit('has more rows than a spreadsheet holds')
  const rows = records.map((cells, at) => ({ number: at + 1, cells }))
  return { name: '', hidden: false, rows: rows.filter(({ cells }) => cells.some(Boolean)) }
}
