/** Source files in columns. Thousands of small objects take longer to cross between threads than to read. */
import type { DiskPath, Stamp } from './stamp.ts'

const NUMBERS = 6

export interface SourceFile extends Stamp {
  disk: DiskPath
}

/** A file or folder on disk, and the path that it gets in the vault. */
export interface Found extends SourceFile {
  path: string
  /** When its inode was created, or 0 where the file system does not say. */
  bornMs: number
}

/** No path holds a NUL, so that separates them. */
export interface FileTable {
  disks: string
  paths: string
  /** The disk paths that are not text, by row. */
  rawDisks: Map<number, Uint8Array>
  stamps: Float64Array
}

export function toTable(files: readonly Found[]): FileTable {
  const rawDisks = new Map<number, Uint8Array>()
  const stamps = new Float64Array(files.length * NUMBERS)
  const disks = files.map(({ disk, size, mtimeMs, mode, ctimeMs, inode, bornMs }, row) => {
    const at = row * NUMBERS
    stamps[at] = size
    stamps[at + 1] = mtimeMs
    stamps[at + 2] = mode
    stamps[at + 3] = ctimeMs
    stamps[at + 4] = inode
    stamps[at + 5] = bornMs
    if (typeof disk === 'string') return disk
    rawDisks.set(row, disk)
    return ''
  })
  return { disks: disks.join('\0'), paths: files.map((file) => file.path).join('\0'), rawDisks, stamps }
}

export function fromTable({ disks, paths, rawDisks, stamps }: FileTable): Found[] {
  if (stamps.length === 0) return []
  const vaultPaths = paths.split('\0')
  return disks.split('\0').map((disk, row) => {
    const at = row * NUMBERS
    return {
      disk: disk || rawDisks.get(row)!,
      path: vaultPaths[row]!,
      size: stamps[at]!,
      mtimeMs: stamps[at + 1]!,
      mode: stamps[at + 2]! | 0,
      ctimeMs: stamps[at + 3]!,
      inode: stamps[at + 4]!,
      bornMs: stamps[at + 5]!,
    }
  })
}
