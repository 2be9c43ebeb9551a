/** The rows of a listing, and their orders. */
import type { BrowseQuery } from '../../shared/files.ts'
import { fold, ordering } from '../../shared/matching.ts'
import { byPath, nameOf } from '../../shared/paths.ts'

export interface Row {
  path: string
  /** The name without letter case and accents, and in the form that it sorts by. */
  plain: string
  ordering: string
  size: number
  mtimeMs: number
  /** The generation at which a file last changed. */
  changedIn: number
  /** For a folder: something below it is new to the reader. */
  isNew?: boolean
  /** Of its label, or of the labels below a folder. */
  tags: string[]
}

export function rowOf(path: string, size: number, mtimeMs: number, tags: string[], changedIn = 0): Row {
  const name = fold(nameOf(path))
  return { path, plain: name, ordering: ordering(name), size, mtimeMs, changedIn, tags }
}

export function byName(a: Row, b: Row): number {
  if (a.ordering !== b.ordering) return a.ordering < b.ordering ? -1 : 1
  return byPath(a, b)
}

/** The names of a list in one text, with slashes between them, and where each ends. */
const joined = new WeakMap<readonly Row[], { text: string; ends: number[] }>()

/** The rows whose plain name contains `search`. One text is scanned several times as fast as many small ones. */
export function matching(rows: readonly Row[], search: string): readonly Row[] {
  if (search === '') return rows
  let names = joined.get(rows)
  if (!names) {
    let end = -1
    const plain = rows.map((row) => row.plain)
    joined.set(
      rows,
      (names = { text: plain.join('/'), ends: plain.map(({ length }) => (end += length + 1)) }),
    )
  }
  const { text, ends } = names
  const found: Row[] = []
  for (let at = text.indexOf(search), row = 0; at >= 0;) {
    while (ends[row]! < at) row++
    const isWithin = at + search.length <= ends[row]!
    if (isWithin) found.push(rows[row]!)
    at = text.indexOf(search, ends[row]! + 1)
  }
  return found
}

const RADIX = 2048

/** A stable radix sort by whole numbers. A sort with a comparator takes several times as long. */
function sortedBy(rows: readonly Row[], keyOf: (row: Row) => number): Row[] {
  const count = rows.length
  const [keys, digits] = [new Float64Array(count), new Int32Array(count)]
  let [order, next] = [new Int32Array(count), new Int32Array(count)]
  let [least, most] = [Infinity, -Infinity]
  for (let at = 0; at < count; at++) {
    order[at] = at
    keys[at] = keyOf(rows[at]!)
    least = Math.min(least, keys[at]!)
    most = Math.max(most, keys[at]!)
  }
  for (let unit = 1; unit <= most - least; unit *= RADIX) {
    const starts = new Int32Array(RADIX + 1)
    for (let at = 0; at < count; at++) digits[at] = ((keys[at]! - least) / unit) & (RADIX - 1)
    for (let at = 0; at < count; at++) starts[digits[at]! + 1]!++
    for (let digit = 1; digit < RADIX; digit++) starts[digit]! += starts[digit - 1]!
    for (let at = 0; at < count; at++) next[starts[digits[order[at]!]!]!++] = order[at]!
    ;[order, next] = [next, order]
  }
  return rows.map((_, at) => rows[order[at]!]!)
}

/** Takes rows in the order of their names, which then breaks ties. `ranks` orders the labels by tag. */
export function sorted(
  rows: readonly Row[],
  sort: BrowseQuery['sort'],
  ranks: Map<string, number>,
): readonly Row[] {
  if (sort === 'name') return rows
  if (sort === 'changed') return sortedBy(sorted(rows, 'mtime', ranks), ({ changedIn }) => changedIn)
  if (sort === 'label')
    return sortedBy(rows, ({ tags }) =>
      tags.reduce((least, tag) => Math.min(least, ranks.get(tag)!), Infinity),
    )
  return sortedBy(rows, sort === 'size' ? ({ size }) => size : ({ mtimeMs }) => Math.trunc(mtimeMs))
}
