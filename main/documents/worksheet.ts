/** Reads one sheet of a workbook as it is shown, with what is hidden, merged or in error. */
import { type Attributes, isOn, unescaped, walkXml } from './office-parts.ts'

const LAST_ROW = 1_048_576
const LAST_COLUMN = 16_384

export interface Row {
  /** As a spreadsheet shows it, from 1. */
  number: number
  /** May have holes. */
  cells: (string | undefined)[]
  hidden?: boolean
  /** By column, why a cell has no value to go by. */
  faults?: Map<number, string>
  /** The first and last column of each merged cell, whose text stands in all of them. */
  spans?: [number, number][]
}

export interface Sheet {
  /** Absent for CSV. */
  name?: string
  hidden?: boolean
  isColumnHidden?: (column: number) => boolean
  /** Only rows that hold something. */
  rows: Row[]
}

export interface Book {
  strings: string[]
  number: (value: number, style: number) => string
  /** Written by a program that computes no formulas, and stores 0 for each. */
  isUncalculated: boolean
  fillsMerged: boolean
  /** Counts cells against the workbook's limit. */
  spend: (cells: number) => void
}

interface Cell extends Attributes {
  value?: string
  formula?: string
}

function within(number: number, last: number): number {
  if (Number.isInteger(number) && number >= 1 && number <= last) return number
  throw new Error('not a cell address')
}

function place(address: string): { column: number; row: number } {
  const [, letters = '', digits] = /^\$?([A-Z]{1,3})\$?(\d{1,7})$/.exec(address) ?? []
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0)
  return { column: within(column, LAST_COLUMN) - 1, row: within(Number(digits), LAST_ROW) }
}

function faultOf({ t: type, value, formula }: Cell, book: Book): string | undefined {
  if (type === 'e') return `holds the error ${value?.slice(0, 20) ?? ''}`
  const isMissing =
    value === undefined || (value === '' && type !== 'str') || (value === '0' && book.isUncalculated)
  return formula !== undefined && isMissing ? 'holds a formula that was saved without its value' : undefined
}

function textOf({ t: type = 'n', s: style = '0', value = '' }: Cell, book: Book): string {
  if (value === '') return ''
  if (type === 'b') return isOn(value) ? 'TRUE' : 'FALSE'
  if (type === 'n' && Number.isFinite(Number(value))) return book.number(Number(value), Number(style))
  if (type !== 's') return unescaped(value)
  const text = book.strings[Number(value)]
  if (text === undefined) throw new Error('no such string')
  // One long string may be named by any number of cells.
  book.spend(text.length >> 4)
  return text
}

function put(row: Row, column: number, text: string, fault: string | undefined, book: Book): void {
  if (text === '' && fault === undefined) return
  book.spend(Math.max(1, column + 1 - row.cells.length))
  row.cells[column] = text
  if (fault !== undefined) (row.faults ??= new Map()).set(column, fault)
}

/** Gives every cell of a merged range what the first one holds. */
function fillMerged(range: string, rows: Map<number, Row>, book: Book): void {
  const [first, last = first] = range.split(':').map(place)
  const top = rows.get(first!.row)
  const [text, fault] = [top?.cells[first!.column], top?.faults?.get(first!.column)]
  if (text === undefined) return
  for (let number = first!.row; number <= last!.row; number++) {
    book.spend(1)
    const row = rows.get(number)
    if (!row) continue
    for (let column = first!.column; column <= last!.column; column++) put(row, column, text, fault, book)
    ;(row.spans ??= []).push([first!.column, last!.column])
  }
}

export function readWorksheet(
  part: Uint8Array | undefined,
  book: Book,
): Pick<Sheet, 'rows' | 'isColumnHidden'> {
  const rows = new Map<number, Row>()
  const merged: string[] = []
  const hiddenColumns = new Uint8Array(LAST_COLUMN)
  let row: Row = { number: 0, cells: [] }
  let column = -1
  let cell: Cell | undefined

  walkXml(part, {
    open(name, attributes, parent) {
      if (name === 'row' && parent === 'sheetData') {
        const { r, hidden, ht } = attributes()
        const number = within(r === undefined ? row.number + 1 : Number(r), LAST_ROW)
        row = rows.get(number) ?? { number, cells: [], hidden: isOn(hidden) || Number(ht) === 0 }
        column = -1
      } else if (name === 'c' && parent === 'row') {
        cell = attributes()
        column = cell.r === undefined ? within(column + 2, LAST_COLUMN) - 1 : place(cell.r).column
      } else if (name === 'col' && parent === 'cols') {
        const { min, max, hidden, width } = attributes()
        if (isOn(hidden) || Number(width) === 0) hiddenColumns.fill(1, Number(min) - 1, Number(max))
      } else if (name === 'mergeCell') merged.push(attributes().ref ?? '')
    },
    close(name, text, parent) {
      if (!cell) return
      if (name === 'v') cell.value = text
      else if (name === 't' && parent !== 'rPh') cell.value = (cell.value ?? '') + text
      else if (name === 'f') cell.formula = text
      else if (name === 'c') {
        put(row, column, textOf(cell, book), faultOf(cell, book), book)
        if (row.cells.length > 0) rows.set(row.number, row)
        cell = undefined
      }
    },
  })
  if (book.fillsMerged) for (const range of merged) fillMerged(range, rows, book)
  return {
    rows: [...rows.values()].sort((a, b) => a.number - b.number),
    isColumnHidden: (index) => hiddenColumns[index] === 1,
  }
}
