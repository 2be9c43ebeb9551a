/** The rules of the vault's one name space: a path is a file or a folder, never both. */
import { sum } from '../../shared/lists.ts'
import { folderOf, isValidPath, joinPath, markedName, nameOf } from '../../shared/paths.ts'
import type { Entry } from '../format/entry.ts'
import { quoted } from '../input/text.ts'
import type { Draft, Holder } from './draft.ts'
import type { Shelf } from './shelf.ts'

/** What the searches for one path in one shelf cost, in entries that could be claimed instead. */
const CLAIMS_PER_LOOKUP = 8

interface Scope {
  counts?: (entry: Entry) => boolean
  lookups?: number
}

export class NameSpace {
  readonly #holders = new Map<string, Holder>()
  readonly #folders = new Set<string>([''])
  readonly #reserved = new Set<string>()
  #clearFolder = ''
  /** Where the draft's entries are looked up one by one, instead of being claimed beforehand. */
  #stored: { shelves: [labelId: string, shelf: Shelf][]; counts: (entry: Entry) => boolean } | undefined

  /** Knows the draft's entries for which `counts` holds. With few `lookups` to come, it does not go through them all. */
  static async of(draft: Draft, { counts, lookups = Infinity }: Scope = {}): Promise<NameSpace> {
    const space = new NameSpace()
    const isCounted = (entry: Entry): boolean => !entry.implied && (counts?.(entry) ?? true)
    const shelves = draft.labelIds
      .map((id): [string, Shelf] => [id, draft.shelf(id)])
      .filter(([, { runs }]) => runs.length > 0)
    if (lookups * shelves.length * CLAIMS_PER_LOOKUP < sum(shelves, ([, { size }]) => size)) {
      space.#stored = { shelves, counts: isCounted }
      return space
    }
    for (const [labelId, { entries }] of shelves)
      await draft.work.loop(entries, (entry) => isCounted(entry) && space.claim(entry, labelId))
    return space
  }

  claim(entry: Entry, labelId: string): void {
    this.#holders.set(entry.path, { entry, labelId })
    this.#addFolder(entry.folder ? entry.path : folderOf(entry.path))
  }

  /** For a file that is still to come. */
  reserve(path: string): void {
    this.#reserved.add(path)
    this.#addFolder(folderOf(path))
  }

  #addFolder(folder: string): void {
    this.#clearFolder = ''
    for (; !this.#folders.has(folder); folder = folderOf(folder)) this.#folders.add(folder)
  }

  holderOf(path: string): Holder | undefined {
    const claimed = this.#holders.get(path)
    if (claimed || !this.#stored) return claimed
    for (const [labelId, shelf] of this.#stored.shelves) {
      const entry = shelf.at(path, this.#stored.counts)
      if (entry) return { entry, labelId }
    }
    return undefined
  }

  isFolder(path: string): boolean {
    const stored = this.#stored
    if (!stored || this.#folders.has(path)) return this.#folders.has(path)
    return stored.shelves.some(
      ([, shelf]) => shelf.at(path, stored.counts)?.folder || shelf.hasBelow(path, stored.counts),
    )
  }

  isTaken(path: string): boolean {
    return this.holderOf(path) !== undefined || this.isFolder(path) || this.#reserved.has(path)
  }

  /** A file that stands where `path` needs a folder. */
  fileAbove(path: string): string | undefined {
    const start = folderOf(path)
    if (start === this.#clearFolder) return undefined
    for (let folder = start; !this.isFolder(folder); folder = folderOf(folder)) {
      if (this.holderOf(folder) || this.#reserved.has(folder)) return folder
    }
    this.#clearFolder = start
    return undefined
  }

  /** A path that is free, as near to the given one as can be: `report (mark).pdf`, then `report (mark 2).pdf`. */
  freePath(path: string, mark: string, mayReplace?: (holder: Holder) => boolean): string {
    const isUsable = !this.fileAbove(path) && isValidPath(`${path} (${mark} 1000000)`)
    const [folder, name] = isUsable ? [folderOf(path), nameOf(path)] : ['', nameOf(path).slice(-255)]
    for (let number = 1; ; number++) {
      const marked = joinPath(folder, markedName(name, number > 1 ? `${mark} ${number}` : mark))
      const holder = this.holderOf(marked)
      if (holder ? mayReplace?.(holder) : !this.isTaken(marked)) return marked
    }
  }

  /** Why a file or a folder cannot be stored at `path`. */
  conflict(path: string, folder: boolean): string | undefined {
    if (this.#reserved.has(path)) return 'another source has a file of that name'
    if (folder ? this.holderOf(path)?.entry.folder === false : this.isFolder(path)) {
      return `the vault has a ${folder ? 'file' : 'folder'} of that name; remove it or add with pruning`
    }
    const above = this.fileAbove(path)
    return above && `the vault has a file, ${quoted(above)}, where its folder should be`
  }
}
