/** The rules of the vault's one name space: a path has one label, and is a file or a folder, never both. */
import { folderOf } from '../../shared/paths.ts'
import type { Entry } from '../format/catalog.ts'
import { quoted } from '../input/text.ts'
import type { Draft } from './draft.ts'

export interface Holder {
  entry: Entry
  labelId: string
}

export class NameSpace {
  readonly #draft: Draft
  readonly #holders = new Map<string, Holder>()
  readonly #folders = new Set<string>([''])
  #clearFolder = ''

  /** Knows the draft's entries for which `counts` holds. */
  static async of(draft: Draft, counts: (entry: Entry, labelId: string) => boolean): Promise<NameSpace> {
    const space = new NameSpace(draft)
    for (const labelId of draft.labelIds) {
      await draft.work.loop(draft.entriesOf(labelId), (entry) => {
        if (counts(entry, labelId)) space.claim(entry, labelId)
      })
    }
    return space
  }

  private constructor(draft: Draft) {
    this.#draft = draft
  }

  claim(entry: Entry, labelId: string): void {
    this.#holders.set(entry.path, { entry, labelId })
    this.#clearFolder = ''
    let folder = entry.folder ? entry.path : folderOf(entry.path)
    for (; !this.#folders.has(folder); folder = folderOf(folder)) this.#folders.add(folder)
  }

  holderOf(path: string): Holder | undefined {
    return this.#holders.get(path)
  }

  isFolder(path: string): boolean {
    return this.#folders.has(path)
  }

  isTaken(path: string): boolean {
    return this.#holders.has(path) || this.#folders.has(path)
  }

  /** A file that stands where `path` needs a folder. */
  fileAbove(path: string): string | undefined {
    const start = folderOf(path)
    if (start === this.#clearFolder) return undefined
    for (let folder = start; !this.#folders.has(folder); folder = folderOf(folder)) {
      if (this.#holders.has(folder)) return folder
    }
    this.#clearFolder = start
    return undefined
  }

  /** Why a file or an empty folder of this label cannot be stored at `path`. */
  conflict(path: string, folder: boolean, labelId: string): string | undefined {
    const holder = this.#holders.get(path)
    if (holder && holder.labelId !== labelId) {
      const label = quoted(this.#draft.hierarchy.nameOf(holder.labelId))
      return `it is already in the vault under the label ${label}; relabel it to change that`
    }
    if (folder ? holder && !holder.entry.folder : this.#folders.has(path)) {
      return `the vault has a ${folder ? 'file' : 'folder'} of that name; remove it or add with pruning`
    }
    const above = this.fileAbove(path)
    return above && `the vault has a file, ${quoted(above)}, where its folder should be`
  }
}
