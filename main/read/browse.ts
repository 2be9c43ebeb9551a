/** The index of an open vault: SQLite in memory, which serves listing, sorting, paging and search. */
import Database from 'better-sqlite3'
import type { BrowsePage, BrowseQuery, BrowseRow } from '../../shared/files.ts'
import { cleanPath, folderOf, joinPath, nameOf } from '../../shared/paths.ts'
import { MAX_PAGE_ENTRIES } from '../format/catalog.ts'
import type { Entry } from '../format/entry.ts'
import type { Work } from '../work/work.ts'
import type { Catalogs, Page } from './catalogs.ts'
import { folderBudget } from './folder-budget.ts'
import { type Filter, orderedFiles, orderedFolders, type Row, rowsOf, type Table } from './listing.ts'

const COLUMNS = `number INTEGER PRIMARY KEY, page INTEGER, label INTEGER, parent TEXT, name TEXT, plain TEXT, ordering TEXT, size INTEGER, mtime REAL`

/**
 * A folder has one row for each page that holds something below it, so that pages come and go alone.
 * A file's row id gives its page and its place in that page.
 * The indexes by parent and by name hold every column that a listing or a search needs.
 */
const SCHEMA = `
  PRAGMA temp_store = MEMORY;
  CREATE TABLE labels (id INTEGER PRIMARY KEY, ordering TEXT, rank INTEGER);
  CREATE TABLE files (${COLUMNS});
  CREATE TABLE folders (${COLUMNS});
  CREATE INDEX files_by_parent ON files (parent, ordering, label);
  CREATE INDEX files_by_name ON files (ordering, parent, plain, label);
  CREATE INDEX files_by_page ON files (page);
  CREATE INDEX folders_by_parent ON folders (parent, ordering, name, label, size, mtime);
  CREATE INDEX folders_by_name ON folders (ordering, parent, name, plain, label, size, mtime);
  CREATE INDEX folders_by_page ON folders (page);`

const RANK_LABELS = `
  UPDATE labels SET rank = ranked.rank
  FROM (SELECT id, rank() OVER (ORDER BY ordering) AS rank FROM labels) AS ranked WHERE ranked.id = labels.id`

/** Without letter case and accents. */
function plain(text: string): string {
  return (/[^ -~]/.test(text) ? text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '') : text).toLowerCase()
}

/** Puts "file 9" before "file 10": each number is preceded by its length. */
function ordering(plainText: string): string {
  return plainText.replace(
    /0*(\d{1,40})/g,
    (_, digits: string) => `0${String.fromCharCode(48 + digits.length)}${digits}`,
  )
}

interface Totals {
  size: number
  mtime: number
}

/** Each entry counts in its own folder, and each folder, deepest first, in its parent. */
function folderTotals(entries: Page['entries'], spend: (path: string) => void): Map<string, Totals> {
  const folders = new Map<string, Totals>([['', { size: 0, mtime: 0 }]])
  const count = (folder: string, size: number, mtime: number): void => {
    for (let above = folder; !folders.has(above); above = folderOf(above)) {
      spend(above)
      folders.set(above, { size: 0, mtime })
    }
    const totals = folders.get(folder)!
    totals.size += size
    totals.mtime = Math.max(totals.mtime, mtime)
  }
  for (const { path, folder, implied, size, mtimeMs } of entries)
    if (!implied) count(folder ? path : folderOf(path), size, mtimeMs)
  for (const [path, { size, mtime }] of [...folders].sort((a, b) => b[0].length - a[0].length)) {
    count(folderOf(path), size, mtime)
  }
  folders.delete('')
  return folders
}

export class FileIndex {
  readonly #db = new Database(':memory:').exec(SCHEMA)
  /** Indexed pages by tag and object id, and label numbers by tag. */
  readonly #pages = new Map<string, number>()
  readonly #labels = new Map<string, number>()
  readonly #names: string[] = []
  readonly #contents = new Map<number, { label: number; entries: readonly Entry[] }>()
  #nextPage = 0
  #indexed: Catalogs | undefined
  /** The last listing, which scrolling asks for again and again. */
  #listed: ({ id: string } & Record<Table, Float64Array>) | undefined
  #queue: Promise<unknown> = Promise.resolve()

  /** `visible` limits the answer to those tags. Queries wait in turn, so none sees the index half built. */
  browse(work: Work, catalogs: Catalogs, query: BrowseQuery, visible?: string[]): Promise<BrowsePage> {
    const answer = this.#queue.then(async () => {
      if (catalogs !== this.#indexed) await this.#update(work, catalogs)
      return this.#answer(query, visible)
    })
    this.#queue = answer.catch(() => undefined)
    return answer
  }

  close(): void {
    this.#db.close()
  }

  async #update(work: Work, catalogs: Catalogs): Promise<void> {
    this.#indexed = this.#listed = undefined
    const pages = new Map(
      (await catalogs.pages(work)).map((page) => [page.catalog.tag + page.ref.twins[0], page]),
    )
    const setLabel = this.#db.prepare('INSERT OR REPLACE INTO labels VALUES (?, ?, 0)')
    await work.loop(catalogs.all, ({ tag, head }) => {
      const label = this.#labels.get(tag) ?? this.#labels.size
      this.#labels.set(tag, label)
      if (this.#names[label] !== head.name)
        setLabel.run(label, ordering(plain((this.#names[label] = head.name))))
    })
    this.#db.exec(RANK_LABELS)
    for (const [id, page] of this.#pages) {
      if (pages.has(id)) continue
      for (const table of ['files', 'folders'])
        this.#db.prepare(`DELETE FROM ${table} WHERE page = ?`).run(page)
      this.#pages.delete(id)
      this.#contents.delete(page)
      await work.breathe()
    }
    const spend = folderBudget()
    for (const [id, page] of pages) {
      if (!this.#pages.has(id)) this.#pages.set(id, this.#insert(page, spend))
      await work.breathe()
    }
    if (catalogs.lost.size === 0) this.#indexed = catalogs
  }

  #insert({ catalog, entries }: Page, spend: (path: string) => void): number {
    const folders = folderTotals(entries, spend)
    const [page, label] = [this.#nextPage++, this.#labels.get(catalog.tag)!]
    this.#contents.set(page, { label, entries })
    const inserter = (
      table: string,
    ): ((id: number | null, path: string, size: number, mtime: number) => void) => {
      const statement = this.#db.prepare(`INSERT INTO ${table} VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`)
      return (id, path, size, mtime) => {
        const text = plain(nameOf(path))
        statement.run(id, page, label, folderOf(path), nameOf(path), text, ordering(text), size, mtime)
      }
    }
    const [addFile, addFolder] = [inserter('files'), inserter('folders')]
    this.#db.transaction(() => {
      entries.forEach(({ folder, path, size, mtimeMs }, at) => {
        if (!folder) addFile(page * MAX_PAGE_ENTRIES + at, path, size, mtimeMs)
      })
      for (const [path, { size, mtime }] of folders) addFolder(null, path, size, mtime)
    })()
    return page
  }

  #answer(
    { sort, descending, offset, limit, ...query }: BrowseQuery,
    visible: string[] | undefined,
  ): BrowsePage {
    const filter: Filter = {
      folder: cleanPath(query.folder),
      search: plain(query.search?.trim() ?? ''),
      labels: visible ? JSON.stringify(visible.map((tag) => this.#labels.get(tag))) : null,
    }
    const id = JSON.stringify([filter, sort, descending])
    if (this.#listed?.id !== id) {
      const folders = orderedFolders(this.#db, filter, sort)
      const files = orderedFiles(this.#db, filter, this.#fileKey(sort))
      if (descending) for (const ids of [folders, files]) ids.reverse()
      this.#listed = { id, folders, files }
    }
    const { folders, files } = this.#listed
    const among = (ids: Float64Array, from: number): Float64Array =>
      ids.subarray(Math.max(0, from), Math.max(0, from + limit))
    const rows = [
      ...rowsOf(this.#db, 'folders', filter, among(folders, offset)).map((row) => this.#row('folder', row)),
      ...rowsOf(this.#db, 'files', filter, among(files, offset - folders.length)).map((row) =>
        this.#row('file', row),
      ),
    ]
    return { total: folders.length + files.length, rows }
  }

  #fileKey(sort: BrowseQuery['sort']): (id: number) => number {
    if (sort === 'name') return () => 0
    const ranks = this.#db.prepare<[], number>('SELECT rank FROM labels ORDER BY id').pluck().all()
    return (id) => {
      const { label, entries } = this.#contents.get(Math.floor(id / MAX_PAGE_ENTRIES))!
      if (sort === 'label') return ranks[label]!
      const entry = entries[id % MAX_PAGE_ENTRIES]!
      return sort === 'size' ? entry.size : Math.trunc(entry.mtimeMs)
    }
  }

  #row(kind: BrowseRow['kind'], { parent, name, labels, size, mtime }: Row): BrowseRow {
    const names = labels.split(',').map((label) => this.#names[Number(label)]!)
    return { kind, path: joinPath(parent, name), name, labels: names.sort(), size, mtimeMs: mtime }
  }
}
