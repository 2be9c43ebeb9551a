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
/** Whole numbers, which cross as JSON much faster than fractions. */
const KEYS = {
  files: { name: '0', size: 'size', mtime: 'CAST(mtime AS INTEGER)', label: RANK },
  folders: { name: '0', size: 'total(size)', mtime: 'CAST(max(mtime) AS INTEGER)', label: `min(${RANK})` },
}
const VISIBLE = '(:labels IS NULL OR label IN (SELECT value FROM json_each(:labels)))'
const BELOW = `(:folder = '' OR parent = :folder OR parent BETWEEN :folder || '/' AND :folder || '/' || x'ff')`

/** A stable sort. SQLite's own, or one with a comparator, takes several times as long. */
function sortedBy(ids: readonly number[], keys: readonly number[]): Int32Array {
  const ascending = Float64Array.from(keys).sort()
  const [sorted, placed] = [new Int32Array(ids.length), new Int32Array(ids.length)]
  keys.forEach((key, at) => {
    let first = 0
    for (let end = keys.length; first < end;) {
      const middle = (first + end) >>> 1
      if (ascending[middle]! < key) first = middle + 1
      else end = middle
    }
    sorted[first + placed[first]!++] = ids[at]!
  })
  return sorted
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
  const [ids, keys] = db
    .prepare<[Filter], [string, string]>(`SELECT json_group_array(id), json_group_array(key) FROM (${rows})`)
    .raw()
    .get(filter)!
  return sort === 'name' ? Int32Array.from(JSON.parse(ids)) : sortedBy(JSON.parse(ids), JSON.parse(keys))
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
