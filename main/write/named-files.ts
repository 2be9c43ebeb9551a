/** The files that one entry of the log names. */
import type { FileAction } from '../../shared/files.ts'
import type { Entry } from '../format/entry.ts'
import type { LogEntry } from '../format/owner-state.ts'

const MOST_NAMED = 20

type Named = NonNullable<LogEntry['files']>[number]

export class NamedFiles {
  readonly #removed: Named[] = []
  readonly #others: Named[] = []
  #count = 0

  note({ id, path, folder }: Entry, action: FileAction, from?: string): void {
    const list = action === 'removed' ? this.#removed : this.#others
    if (list.length < MOST_NAMED)
      list.push({ id, path: folder ? `${path}/` : path, action, ...(from && { from }) })
    this.#count++
  }

  /** Removed files come first, since nothing else shows them. */
  forLog(withRemoved: boolean): Pick<LogEntry, 'files' | 'moreFiles'> {
    const files = [...(withRemoved ? this.#removed : []), ...this.#others].slice(0, MOST_NAMED)
    return { files, moreFiles: this.#count - files.length }
  }
}
