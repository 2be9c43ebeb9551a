/** The rules of the vault's one name space: a path is a file or a folder, never both. */
import { folderOf, isValidPath, joinPath, markedName, nameOf } from '../../shared/paths.ts'
import type { Entry } from '../format/entry.ts'
import { quoted } from '../input/text.ts'
import type { Draft, Holder } from './draft.ts'

export class NameSpace {
  readonly #holders = new Map<string, Holder>()
  readonly #folders = new Set<string>([''])
  readonly #reserved = new Set<string>()
  #clearFolder = ''

  /** Knows the draft's entries for which `counts` holds. */
  static async of(draft: Draft, counts: (entry: Entry, labelId: string) => boolean): Promise<NameSpace> {
    const space = new NameSpace()
    for (const labelId of draft.labelIds) {
      await draft.work.loop(draft.entriesOf(labelId), (entry) => {
        if (!entry.implied && counts(entry, labelId)) space.claim(entry, labelId)
      })
    }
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
    return this.#holders.get(path)
  }

  isFolder(path: string): boolean {
    return this.#folders.has(path)
  }

  isTaken(path: string): boolean {
    return this.#holders.has(path) || this.#folders.has(path) || this.#reserved.has(path)
  }

  /** A file that stands where `path` needs a folder. */
  fileAbove(path: string): string | undefined {
    const start = folderOf(path)
    if (start === this.#clearFolder) return undefined
    for (let folder = start; !this.#folders.has(folder); folder = folderOf(folder)) {
      if (this.#holders.has(folder) || this.#reserved.has(folder)) return folder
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
    const holder = this.#holders.get(path)
    if (folder ? holder && !holder.entry.folder : this.#folders.has(path)) {
      return `the vault has a ${folder ? 'file' : 'folder'} of that name; remove it or add with pruning`
    }
    const above = this.fileAbove(path)
    return above && `the vault has a file, ${quoted(above)}, where its folder should be`
  }
}
