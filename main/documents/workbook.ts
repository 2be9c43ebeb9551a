/** Finds the sheets of an xlsx workbook, and what their cells refer to. */
import { format, isDateFormat } from 'numfmt'
import { nameOf } from '../../shared/paths.ts'
import { grouped } from '../../shared/wording.ts'
import { overLimit } from './kinds.ts'
import { type Attributes, isOn, unescaped, unzipParts, walkXml } from './office-parts.ts'
import { type Book, readWorksheet, type Sheet } from './worksheet.ts'

/** A row counts up to its last cell in use, so a far-off cell costs its distance. */
export const MAX_CELLS = 10_000_000
const [DATE, DATE_AND_TIME] = ['yyyy-mm-dd', 'yyyy-mm-dd hh:mm']
const [WHOLE, CENTS] = ['#,##0', '#,##0.00']
/** The formats that a workbook names by number alone (ECMA-376, 18.8.30). Dates there follow the reader's country. */
const BUILT_IN = new Map([
  ...Object.entries({
    1: '0',
    2: '0.00',
    3: WHOLE,
    4: CENTS,
    9: '0%',
    10: '0.00%',
    11: '0.00E+00',
    22: DATE_AND_TIME,
  }),
  ...Object.entries({
    18: 'h:mm AM/PM',
    19: 'h:mm:ss AM/PM',
    20: 'h:mm',
    21: 'h:mm:ss',
    45: 'mm:ss',
    46: '[h]:mm:ss',
  }),
  ...Object.entries({ 14: DATE, 15: DATE, 16: DATE, 17: DATE, 37: WHOLE, 38: WHOLE, 39: CENTS, 40: CENTS }),
  ...Object.entries({ 5: WHOLE, 6: WHOLE, 7: CENTS, 8: CENTS, 41: WHOLE, 42: WHOLE, 43: CENTS, 44: CENTS }),
])
const DAYS_FROM_1900_TO_1904 = 1462
const LONGEST_FORMAT = 255

/** As data, every cell of a merged range holds its text. */
type Use = 'show' | 'data'

function elements(part: Uint8Array | undefined, wanted: string, within?: string): Attributes[] {
  const found: Attributes[] = []
  walkXml(part, {
    open(name, attributes, parent) {
      if (name === wanted && (within === undefined || parent === within)) found.push(attributes())
    },
  })
  return found
}

function sharedStrings(part: Uint8Array): string[] {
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

/**
 * To show, every number comes as its format has it. As data, a date comes as 2026-01-31, a number in a custom
 * format as it is shown (00123), and others plain.
 */
function numberWriter(styles: Uint8Array | undefined, from1904: boolean, use: Use): Book['number'] {
  const custom = new Map(
    (styles ? elements(styles, 'numFmt', 'numFmts') : []).map((each) => [each.numFmtId, each.formatCode]),
  )
  const ids = (styles ? elements(styles, 'xf', 'cellXfs') : []).map(({ numFmtId = '' }) => numFmtId)
  return (value, style) => {
    const own = custom.get(ids[style])
    const isOwn = own !== undefined && own.length <= LONGEST_FORMAT && !/^(general|@)$/i.test(own)
    const code = isOwn ? own : BUILT_IN.get(ids[style]!)
    try {
      const days = value + (from1904 ? DAYS_FROM_1900_TO_1904 : 0)
      if (use === 'show')
        return code ? format(code, isDateFormat(code) ? days : value) : String(Number(value.toPrecision(15)))
      if (isOwn ? isDateFormat(own) : code?.startsWith(DATE)) return format(DATE, days)
      return isOwn ? format(own, value) : String(value)
    } catch {
      return String(value)
    }
  }
}

/** Throws an `Unreadable`, or a plain error for a damaged file. */
export function readWorkbook(bytes: Uint8Array, use: Use): Sheet[] {
  const parts = new Map([...unzipParts(bytes)].map(([name, part]) => [name.toLowerCase(), part]))
  const main = [...parts.keys()].find((name) => /^xl\/workbook\d*\.xml$/.test(name)) ?? ''
  const links = elements(parts.get(`xl/_rels/${nameOf(main)}.rels`), 'Relationship')
  const byId = new Map(links.map((link) => [link.Id, link]))
  const target = ({ Target = '' }: Attributes): Uint8Array | undefined =>
    parts.get(decodeURI(new URL(Target, 'file:///xl/').pathname).slice(1).toLowerCase())
  const part = (type: string): Uint8Array | undefined =>
    target(links.find(({ Type }) => Type?.endsWith(`/${type}`)) ?? { Target: `${type}.xml` })

  const strings = part('sharedStrings')
  const workbook = parts.get(main)
  let cells = 0
  const book: Book = {
    strings: strings ? sharedStrings(strings) : [],
    number: numberWriter(part('styles'), isOn(elements(workbook, 'workbookPr')[0]?.date1904), use),
    fillsMerged: use === 'data',
    isUncalculated: isOn(elements(workbook, 'calcPr')[0]?.fullCalcOnLoad),
    spend(count) {
      cells += count
      if (cells > MAX_CELLS) throw overLimit(`spans more than the limit of ${grouped(MAX_CELLS)} cells`)
    },
  }
  const seen = new Set<Uint8Array | undefined>()
  return elements(workbook, 'sheet', 'sheets').flatMap(({ name = '', id, state = 'visible' }) => {
    const link = byId.get(id)
    // A sheet may hold only a chart, or a macro.
    if (!link?.Type?.endsWith('/worksheet')) return []
    if (seen.has(target(link))) throw new Error('two sheets share a part')
    seen.add(target(link))
    return [{ name: unescaped(name), hidden: state !== 'visible', ...readWorksheet(target(link), book) }]
  })
}
