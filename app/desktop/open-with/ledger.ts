/** Which files in the copies' folders are safe to delete. It must be known while locked, so it holds only hashes. */
import { createHash } from 'node:crypto'
import { join, relative, sep } from 'node:path'
import { z } from 'zod'
import { fs } from '../../../main/engine/system.ts'
import { Stored } from '../stored.ts'

export interface Seen {
  folder: string
  /** Below the folder, with `/` between its parts. */
  name: string
  size: number
  /** Changes with every save, and not with a rename. */
  stamp: string
}

export function look(folder: string, name: string): Seen | undefined {
  const stat = fs.lstatSync(join(folder, name), { throwIfNoEntry: false })
  return stat?.isFile()
    ? { folder, name, size: stat.size, stamp: `${stat.size} ${stat.mtimeMs} ${stat.ino}` }
    : undefined
}

/** Links are not followed. */
export function filesIn(folder: string, below = folder): Seen[] {
  if (!fs.existsSync(below)) return []
  return fs.readdirSync(below, { withFileTypes: true }).flatMap((item) => {
    const path = join(below, item.name)
    return item.isDirectory()
      ? filesIn(folder, path)
      : (look(folder, relative(folder, path).replaceAll(sep, '/')) ?? [])
  })
}

const digest = (...parts: string[]): string =>
  createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 24)

export class Ledger {
  readonly #stored: Stored<{ safe: Record<string, string[]> }>

  constructor(file: string) {
    this.#stored = new Stored(file, z.object({ safe: z.record(z.string(), z.array(z.string())) }), {
      safe: {},
    })
  }

  isSafe({ folder, name, stamp }: Seen): boolean {
    const safe = this.#stored.value.safe[digest(folder)] ?? []
    return safe.includes(digest(stamp)) || safe.includes(digest(stamp, name))
  }

  /** What the vault has, or is getting, is safe under any name, such as that of an editor's backup. */
  markSafe({ folder, name, stamp }: Seen, underAnyName: boolean): void {
    const { safe } = this.#stored.value
    const marks = [...(safe[digest(folder)] ?? []), underAnyName ? digest(stamp) : digest(stamp, name)]
    this.#stored.update({ safe: { ...safe, [digest(folder)]: marks } })
  }

  keepOnly(folders: string[]): void {
    const wanted = new Set(folders.map((folder) => digest(folder)))
    const all = Object.entries(this.#stored.value.safe)
    if (all.some(([key]) => !wanted.has(key)))
      this.#stored.update({ safe: Object.fromEntries(all.filter(([key]) => wanted.has(key))) })
  }
}
