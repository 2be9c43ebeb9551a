/** Finds the sheets of an xlsx workbook, and what their cells refer to. */
import { posix } from 'node:path'
import { format, isDateFormat } from 'numfmt'
import { KeygroveError } from '../../shared/errors.ts'
import type { Sheet } from './sheet.ts'
import { type Attributes, isOn, overLimit, unescaped, unzipXml, walkXml } from './workbook-parts.ts'
import { type Book, readWorksheet } from './worksheet.ts'

/** A row counts up to its last cell in use, so a far-off cell costs its distance. */
export const MAX_CELLS = 10_000_000
const BUILT_IN_DATES = new Set([14, 15, 16, 17, 22])
const DAYS_FROM_1900_TO_1904 = 1462
const LONGEST_FORMAT = 255

function elements(part: Buffer | undefined, wanted: string, within?: string): Attributes[] {
  const found: Attributes[] = []
  walkXml(part, {
    open(name, attributes, parent) {
      if (name === wanted && (within === undefined || parent === within)) found.push(attributes())
    },
  })
  return found
}

function sharedStrings(part: Buffer): string[] {
  const strings: string[] = []
  let runs = ''
  walkXml(part, {
    close(name, text, parent) {
      // `rPh` holds a hint on how to pronounce the text.
      if (name === 't' && parent !== 'rPh') runs += text
      if (name !== 'si') return
      strings.push(unescaped(runs))
      runs = ''
    },
  })
  return strings
}

/** A date comes as 2026-01-31, a number in a custom format as it is shown (00123), and others plain. */
function numberWriter(styles: Buffer | undefined, from1904: boolean): Book['number'] {
  const custom = new Map(
    (styles ? elements(styles, 'numFmt', 'numFmts') : []).map((each) => [each.numFmtId, each.formatCode]),
  )
  const ids = (styles ? elements(styles, 'xf', 'cellXfs') : []).map(({ numFmtId }) => numFmtId)
  return (value, style) => {
    const code = custom.get(ids[style])
    const isShown = code !== undefined && code.length <= LONGEST_FORMAT && !/^(general|@)$/i.test(code)
    try {
      if (isShown ? isDateFormat(code) : BUILT_IN_DATES.has(Number(ids[style])))
        return format('yyyy-mm-dd', value + (from1904 ? DAYS_FROM_1900_TO_1904 : 0))
      return isShown ? format(code, value) : String(value)
    } catch {
      return String(value)
    }
  }
}

function sheetsOf(parts: Map<string, Buffer>, source: string): Sheet[] {
  const main = [...parts.keys()].find((name) => /^xl\/workbook\d*\.xml$/.test(name)) ?? ''
  const links = elements(parts.get(`xl/_rels/${posix.basename(main)}.rels`), 'Relationship')
  const byId = new Map(links.map((link) => [link.Id, link]))
  const target = ({ Target = '' }: Attributes): Buffer | undefined =>
    parts.get(posix.resolve('/xl', Target).slice(1).toLowerCase())
  const part = (type: string): Buffer | undefined =>
    target(links.find(({ Type }) => Type?.endsWith(`/${type}`)) ?? { Target: `${type}.xml` })

  const strings = part('sharedStrings')
  const workbook = parts.get(main)
  let cells = 0
  const book: Book = {
    strings: strings ? sharedStrings(strings) : [],
    number: numberWriter(part('styles'), isOn(elements(workbook, 'workbookPr')[0]?.date1904)),
    isUncalculated: isOn(elements(workbook, 'calcPr')[0]?.fullCalcOnLoad),
    spend(count) {
      cells += count
      if (cells > MAX_CELLS)
        throw overLimit(source, `spans more than the limit of ${MAX_CELLS.toLocaleString('en')} cells`)
    },
  }
  const seen = new Set<Buffer | undefined>()
  return elements(workbook, 'sheet', 'sheets').flatMap(({ name = '', id, state = 'visible' }) => {
    const link = byId.get(id)
    // A sheet may hold only a chart, or a macro.
    if (!link?.Type?.endsWith('/worksheet')) return []
    if (seen.has(target(link))) throw new Error('two sheets share a part')
    seen.add(target(link))
    return [{ name: unescaped(name), hidden: state !== 'visible', ...readWorksheet(target(link), book) }]
  })
}

export function readWorkbook(bytes: Uint8Array, source: string): Sheet[] {
  try {
    return sheetsOf(unzipXml(bytes, source), source)
  } catch (error) {
    if (error instanceof KeygroveError) throw error
    throw new KeygroveError(
      'bad-input',
      `The user table ${source} is damaged, or is not an xlsx workbook that Keygrove reads; save it again as xlsx or CSV.`,
    )
  }
}
