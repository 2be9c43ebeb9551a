/** The same text as editors and spreadsheets save it, and a minimal xlsx writer. */
import { strToU8, zipSync } from 'fflate'
import { KeygroveError } from '../../../shared/errors.ts'

const utf16be = (text: string) => Buffer.from(text, 'utf16le').swap16()

const ENCODINGS: Record<string, (text: string) => Buffer> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE with a BOM': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE with a BOM': (text) => utf16be(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': utf16be,
  'Windows-1252': (text) => Buffer.from(text.replaceAll('€', '\x80').replaceAll('’', '\x92'), 'latin1'),
}
const ENDINGS = { LF: '\n', CRLF: '\r\n', CR: '\r' }

/** Seven encodings by three line endings. The text must fit Windows-1252. */
export function savedForms(text: string) {
  return Object.entries(ENCODINGS).flatMap(([encoding, encode]) =>
    Object.entries(ENDINGS).map(([name, ending]) => ({
      form: `${encoding}, ${name}`,
      bytes: encode(text.replaceAll('\n', ending)),
    })),
  )
}

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'

export function sheetData(rows: (string | number | null)[][]) {
  const cell = (value: string | number | null, at: string) => {
    if (value === null) return ''
    if (typeof value === 'number') return `<c r="${at}"><v>${value}</v></c>`
    const text = value.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
    return `<c r="${at}" t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`
  }
  return rows
    .map((row, y) => {
      const cells = row.map((value, x) => cell(value, `${String.fromCharCode(65 + x)}${y + 1}`))
      return `<row r="${y + 1}">${cells.join('')}</row>`
    })
    .join('')
}

/** `sheets` maps each sheet's name to the XML inside its `sheetData`. The sheet "Chart" is a chart. `edit` may change any part. */
export function workbook(
  sheets: Record<string, string>,
  sharedStrings: string[] = [],
  edit = (xml: string, _part: string) => xml,
) {
  const each = (xml: (name: string, n: number) => string) =>
    Object.keys(sheets)
      .map((name, index) => xml(name, index + 1))
      .join('')
  const parts = {
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${each(
      (name, n) => `<sheet name="${name}" sheetId="${n}" r:id="rId${n}"/>`,
    )}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(
      (name, n) =>
        `<Relationship Id="rId${n}" Type="${RELATIONS}/${name === 'Chart' ? 'chart' : 'work'}sheet" Target="worksheets/sheet${n}.xml"/>`,
    )}</Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}></styleSheet>`,
    'xl/sharedStrings.xml': `<sst ${MAIN}>${sharedStrings.map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    ...Object.fromEntries(
      Object.values(sheets).map((data, index) => [
        `xl/worksheets/sheet${index + 1}.xml`,
        `<worksheet ${MAIN} xmlns:r="${RELATIONS}"><sheetData>${data}</sheetData></worksheet>`,
      ]),
    ),
  }
  const files = Object.fromEntries(
    Object.entries(parts).map(([name, xml]) => [name, strToU8(edit(xml, name))]),
  )
  return Buffer.from(zipSync(files, { level: 1, mtime: '2020-01-01' }))
}

/** The refusal as "code: message". Any other outcome fails the test. */
export async function refusal(action: () => unknown) {
  try {
    await action()
  } catch (error) {
    if (error instanceof KeygroveError) return `${error.code}: ${error.message}`
    throw error
  }
  throw new Error('The input was accepted.')
}
