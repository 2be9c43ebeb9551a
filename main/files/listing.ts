/** Queries on the index: which rows a listing holds, and in what order. */
import type { Database } from 'better-sqlite3'
import type { BrowseQuery } from '../../shared/vault.ts'

export type Table = 'files' | 'folders'

export interface Filter {
  folder: string
  /** In the form of the `plain` column. */
  search: string
  /** A JSON list of label numbers, or null for all. */
  labels: string | null
}

export interface Row {
  parent: string
  name: string
  /** Label numbers, with commas between them. */
  labels: string
  size: number
  mtime: number
}

const RANK = '(SELECT rank FROM labels WHERE id = label)'
/** Whole numbers, which cross as one text much faster than as rows. */
const KEYS = {
  files: { name: '0', size: 'size', mtime: 'CAST(mtime AS INTEGER)', label: RANK },
  folders: { name: '0', size: 'total(size)', mtime: 'CAST(max(mtime) AS INTEGER)', label: `min(${RANK})` },
}
const VISIBLE = '(:labels IS NULL OR label IN (SELECT value FROM json_each(:labels)))'
const BELOW = `(:folder = '' OR parent = :folder OR parent BETWEEN :folder || '/' AND :folder || '/' || x'ff')`

const RADIX = 2048

/** A stable radix sort by whole numbers. SQLite's sort, or one with a comparator, takes several times as long. */
function sortedBy(ids: readonly number[], keys: readonly number[]): Int32Array {
  const least = keys.reduce((a, b) => Math.min(a, b), Infinity)
  const span = keys.reduce((a, b) => Math.max(a, b), -Infinity) - least
  const digits = new Int32Array(ids.length)
  let [order, next] = [digits.map((_, at) => at), digits.slice()]
  for (let unit = 1; unit <= span; unit *= RADIX) {
    const starts = new Int32Array(RADIX + 1)
    for (let at = 0; at < keys.length; at++)
      starts[(digits[at] = ((keys[at]! - least) / unit) & (RADIX - 1)) + 1]!++
    for (let digit = 1; digit < RADIX; digit++) starts[digit]! += starts[digit - 1]!
    for (let at = 0; at < keys.length; at++) next[starts[digits[order[at]!]!]!++] = order[at]!
    ;[order, next] = [next, order]
  }
  return order.map((at) => ids[at]!)
}

/** The row ids of a whole listing, ascending. Either index yields them by name, which breaks ties. */
export function orderedIds(
  db: Database,
  table: Table,
  filter: Filter,
  sort: BrowseQuery['sort'],
): Int32Array {
  const [index, where, byName] = filter.search
    ? ['name', `instr(plain, :search) AND ${BELOW}`, 'ordering, parent']
    : ['parent', 'parent = :folder', 'ordering']
  const rows = `
    SELECT rowid AS id, ${KEYS[table][sort]} AS key FROM ${table} INDEXED BY ${table}_by_${index}
    WHERE ${where} AND ${VISIBLE} ${table === 'folders' ? `GROUP BY ${byName}, name` : ''}
    ORDER BY ${byName}${table === 'folders' ? ', name' : ''}`
  const lists = `SELECT group_concat(id)${sort === 'name' ? '' : ', group_concat(key)'} FROM (${rows})`
  const [ids, keys] = db
    .prepare<[Filter], (string | null)[]>(lists)
    .raw()
    .get(filter)!
    .map((list) => JSON.parse(`[${list ?? ''}]`) as number[])
  return keys ? sortedBy(ids!, keys) : new Int32Array(ids!)
}

const ROW = {
  files: 'SELECT parent, name, CAST(label AS TEXT) AS labels, size, mtime FROM files WHERE rowid = :id',
  folders: `
    SELECT parent, name, group_concat(DISTINCT label) AS labels, total(size) AS size, max(mtime) AS mtime
    FROM folders WHERE (parent, ordering, name) = (SELECT parent, ordering, name FROM folders WHERE rowid = :id)
    AND ${VISIBLE}`,
}

export function rowsOf(db: Database, table: Table, { labels }: Filter, ids: Iterable<number>): Row[] {
  const statement = db.prepare<[object], Row>(ROW[table])
  return Array.from(ids, (id) => statement.get({ id, labels })!)
}
