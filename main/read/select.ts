/** Finding the entries that a user's paths name. */
import { KeygroveError } from '../../shared/errors.ts'
import type { FileInfo } from '../../shared/files.ts'
import { byPath, cleanPath, folderOf, isAtOrBelow } from '../../shared/paths.ts'
import type { Entry } from '../format/entry.ts'
import type { Reading } from './access.ts'
import type { Catalog } from './catalogs.ts'
import type { Copy, Snapshot } from './copy.ts'

export interface Item {
  entry: Entry
  catalog: Catalog
}

/** A reader gets one answer for what does not exist and for what they may not read. */
export function notFound(copy: Copy, snapshot: Snapshot, path: string): KeygroveError {
  const [loss] = snapshot.catalogs.lost.values()
  if (loss) return loss
  return copy.keys
    ? new KeygroveError('not-found', `"${path}" is not in this vault; check the path and its letter case.`)
    : new KeygroveError(
        'no-access',
        `"${path}" is not in this vault, or you may not read it; check the path.`,
      )
}

/** Tests entries against a set of paths, and remembers which paths named nothing. */
export class Selection {
  readonly paths: Set<string>
  readonly #unmatched: Set<string>

  constructor(typed: readonly string[]) {
    this.paths = new Set(typed.map(cleanPath))
    this.#unmatched = new Set(this.paths)
    this.#unmatched.delete('')
  }

  has({ path }: Entry): boolean {
    if (this.paths.size === 1) {
      const [only] = this.paths
      const found = isAtOrBelow(path, only!)
      if (found) this.#unmatched.delete(only!)
      return found
    }
    let found = this.paths.has('')
    for (; path !== ''; path = folderOf(path)) {
      if (!this.paths.has(path)) continue
      this.#unmatched.delete(path)
      found = true
    }
    return found
  }

  requireAllFound(copy: Copy, snapshot: Snapshot, mayBeEmpty?: (path: string) => boolean): void {
    for (const path of this.#unmatched) if (!mayBeEmpty?.(path)) throw notFound(copy, snapshot, path)
  }
}

/** Everything at or below the paths, by path. If a commit takes pages away meanwhile, it looks again. */
export async function select(
  copy: Copy,
  work: Reading,
  paths: readonly string[],
): Promise<{ snapshot: Snapshot; items: Item[] }> {
  const selection = new Selection(paths)
  const snapshot = await copy.current(work)
  const pages = await snapshot.catalogs.pages(work, paths.length === 1 ? cleanPath(paths[0]!) : '')
  if (snapshot.catalogs.lost.size > 0 && (await copy.hasMovedOn(work, snapshot)))
    return select(copy, work, paths)
  const items: Item[] = []
  for (const { entries, catalog } of pages) {
    for (const entry of entries) if (selection.has(entry)) items.push({ entry, catalog })
    await work.breathe()
  }
  selection.requireAllFound(copy, snapshot)
  items.sort((a, b) => byPath(a.entry, b.entry))
  return { snapshot, items }
}

export async function selectFile(
  copy: Copy,
  work: Reading,
  typed: string,
): Promise<Item & { snapshot: Snapshot }> {
  const path = cleanPath(typed)
  const { snapshot, items } = await select(copy, work, [path])
  const item = items.find(({ entry }) => entry.path === path && !entry.folder)
  if (!item) throw new KeygroveError('bad-input', `"${path}" is a folder; name a file.`)
  return { ...item, snapshot }
}

export function fileInfo({ entry, catalog }: Item): FileInfo {
  const mtime = new Date(Math.round(entry.mtimeMs)).toISOString()
  return { path: entry.path, label: catalog.head.name, size: entry.size, mtime }
}
