/** Queries on the index: which rows a listing holds, and in what order. */
import type { Database } from 'better-sqlite3'
import type { BrowseQuery } from '../../shared/files.ts'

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

const FOLDER_KEYS = {
  name: '0',
  size: 'total(size)',
  mtime: 'CAST(max(mtime) AS INTEGER)',
  label: 'min((SELECT rank FROM labels WHERE id = label))',
}
const VISIBLE = '(:labels IS NULL OR label IN (SELECT value FROM json_each(:labels)))'
const BELOW = `(:folder = '' OR parent = :folder OR parent BETWEEN :folder || '/' AND :folder || '/' || x'ff')`

const RADIX = 2048

/** A stable radix sort by whole numbers. SQLite's sort, or one with a comparator, takes several times as long. */
function sortedBy(ids: Float64Array, keys: Float64Array): Float64Array {
  const count = ids.length
  const digits = new Int32Array(count)
  let [order, next] = [new Int32Array(count), new Int32Array(count)]
  let [least, most] = [Infinity, -Infinity]
  for (let at = 0; at < count; at++) {
    order[at] = at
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
  const sorted = new Float64Array(count)
  for (let at = 0; at < count; at++) sorted[at] = ids[order[at]!]!
  return sorted
}

/**
 * The `id`, and any `key`, of every row of a listing. Either index yields the rows by name.
 * Numbers cross as one text much faster than as rows.
 */
function columnsOf(db: Database, table: Table, filter: Filter, key?: string): number[][] {
  const [index, where, byName] = filter.search
    ? ['name', `instr(plain, :search) AND ${BELOW}`, 'ordering, parent']
    : ['parent', 'parent = :folder', 'ordering']
  const order = table === 'files' ? `ORDER BY ${byName}` : `GROUP BY ${byName}, name ORDER BY ${byName}, name`
  const sql = `
    SELECT group_concat(id)${key ? ', group_concat(key)' : ''} FROM (
      SELECT rowid AS id, ${key ?? 0} AS key FROM ${table} INDEXED BY ${table}_by_${index}
      WHERE ${where} AND ${VISIBLE} ${order})`
  const lists = db.prepare<[Filter], (string | null)[]>(sql).raw().get(filter)!
  return lists.map((list) => JSON.parse(`[${list ?? ''}]`) as number[])
}

/** Row ids, ascending, with ties broken by name. */
export function orderedFolders(db: Database, filter: Filter, sort: BrowseQuery['sort']): Float64Array {
  const [ids, keys] = columnsOf(db, 'folders', filter, FOLDER_KEYS[sort])
  return sortedBy(new Float64Array(ids!), new Float64Array(keys!))
}

/** As for folders. The keys come from the caller: fetching them would take longer than all the rest. */
export function orderedFiles(db: Database, filter: Filter, keyOf: (id: number) => number): Float64Array {
  const ids = new Float64Array(columnsOf(db, 'files', filter)[0]!)
  const keys = new Float64Array(ids.length)
  for (let at = 0; at < ids.length; at++) keys[at] = keyOf(ids[at]!)
  return sortedBy(ids, keys)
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
