import { Unzip, UnzipInflate, zipSync } from 'fflate'
import readXlsxFile from 'read-excel-file/universal'
import { KeygroveError } from '../../shared/errors.ts'

export const MAX_UNZIPPED_BYTES = 64 * 1024 * 1024
/** The reader fills the rectangle from A1 to the last cell in use, so a far-off cell costs its area. */
export const MAX_CELLS = 10_000_000
const MAX_PARTS = 1000
const LAST_ROW = 1_048_576
/** Deflate expands at most about 1,000 times, so the cap is never passed by more than a few MiB. */
const STEP = 4096
/** An `r` attribute under any prefix, and whether its element is empty. `xmlns:r` declares a prefix. */
const ADDRESS = /[\s:"'](?<!\sxmlns:)r\s*=\s*["']([^"'<]*)(?=([^<>]{0,200}\/>)?)/g
/** The reader fails on a row or cell with no address, but only after a slow pass over all the others. */
const UNADDRESSED = /<(?:\w{1,40}:)?(?:row|c)(?=[\s/>])(?![^<]*\sr\s*=)/

export interface Sheet {
  name: string
  rows: unknown[][]
}

function overLimit(source: string, cause: string): KeygroveError {
  return new KeygroveError('over-limit', `The workbook ${source} ${cause}; save the user table alone as CSV.`)
}

/** Counts the bytes that really come out: the sizes that an archive declares may be false. */
function unzipXml(bytes: Uint8Array, source: string): Record<string, Buffer> {
  const parts: Record<string, Buffer> = {}
  let total = 0
  let count = 0
  let failure: Error | undefined
  const unzip = new Unzip((file) => {
    if (++count > MAX_PARTS) failure ??= overLimit(source, `has more than ${MAX_PARTS} parts`)
    if (!/\.xml(\.rels)?$/.test(file.name)) return
    const chunks: Uint8Array[] = []
    file.ondata = (error, chunk, final) => {
      if (error) failure ??= error
      if (failure) return
      total += chunk.length
      if (total > MAX_UNZIPPED_BYTES) failure = overLimit(source, 'unzips to more than the limit of 64 MiB')
      chunks.push(chunk)
      if (final) parts[file.name] = Buffer.concat(chunks.splice(0))
    }
    file.start()
  })
  unzip.register(UnzipInflate)
  for (let at = 0; at < bytes.length && !failure; at += STEP) {
    unzip.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length)
  }
  if (failure) throw failure
  return parts
}

/** How many cells the reader would allocate for one part, judged by its cell and row addresses. */
function area(xml: string): number {
  if (!xml.includes('sheetData')) return 0
  if (UNADDRESSED.test(xml)) throw new Error('no cell address')
  let [rows, columns, emptyRows] = [0, 0, 0]
  for (const [, address, isEmpty] of xml.matchAll(ADDRESS)) {
    const [, letters = '', digits] = /^([A-Z]{0,3})(\d{1,7})$/.exec(address!) ?? []
    const row = Number(digits)
    if (!(row <= LAST_ROW)) throw new Error('not a cell address')
    emptyRows = Math.max(emptyRows, row)
    if (letters === '' || isEmpty) continue
    rows = Math.max(rows, row)
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0),
    )
  }
  // A row costs about as much as four cells, even when it is empty.
  return rows * columns + 4 * emptyRows
}

export async function readWorkbook(bytes: Uint8Array, source: string): Promise<Sheet[]> {
  try {
    const parts = unzipXml(bytes, source)
    const cells = Object.values(parts).reduce((sum, part) => sum + area(part.toString('latin1')), 0)
    if (cells > MAX_CELLS) {
      throw overLimit(source, `spans more than the limit of ${MAX_CELLS.toLocaleString('en')} cells`)
    }
    // The reader gets only what was measured, stored uncompressed.
    const measured = zipSync(parts, { level: 0 })
    const sheets = await readXlsxFile(measured.buffer as ArrayBuffer)
    // A sheet that holds only a chart has no data, whatever the reader's types say.
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data ?? [] }))
  } catch (error) {
    if (error instanceof KeygroveError) throw error
    throw new KeygroveError(
      'bad-input',
      `The user table ${source} is damaged, or is not an xlsx workbook that Keygrove reads; save it again as xlsx or CSV.`,
    )
  }
}
