import type { BrowseRow, FileInfo } from '../../../shared/files.ts'
import { nameOf } from '../../../shared/paths.ts'

/** A file that was found outside the listing, as one of its rows. */
export function fileRow({ path, label, size, mtime }: FileInfo): BrowseRow {
  return { kind: 'file', path, name: nameOf(path), labels: [label], size, mtimeMs: Date.parse(mtime) }
}
