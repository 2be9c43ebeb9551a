/** Paths inside a vault, and how the screen speaks of them. */
import type { BrowseRow, Source } from '../../../shared/files.ts'
import { folderOf, isCovered } from '../../../shared/paths.ts'
import { plural } from '../../lib/format.ts'

/** The path and each folder above it, from the top down. */
export function trailOf(path: string): { name: string; path: string }[] {
  const parts = path.split('/').filter(Boolean)
  return parts.map((name, at) => ({ name, path: parts.slice(0, at + 1).join('/') }))
}

/** Search results may hold a folder and things inside it, which go wherever the folder goes. */
export function outermost(rows: readonly BrowseRow[]): string[] {
  const folders = new Set(rows.filter(({ kind }) => kind === 'folder').map(({ path }) => path))
  return rows.map(({ path }) => path).filter((path) => !isCovered(folderOf(path), folders))
}

/** “Ledger.csv”, or "3 items". */
export function named(items: readonly { name: string }[]): string {
  return items.length === 1 ? `“${items[0]!.name}”` : plural(items.length, 'item')
}

/** The nearest remembered source that the path came from. */
export function sourceOf(path: string, sources: readonly Source[]): Source | undefined {
  if (path === '') return undefined
  return sources.find((source) => source.path === path) ?? sourceOf(folderOf(path), sources)
}
