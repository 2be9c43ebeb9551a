/** The implied entries that keep folders' modes and dates. Each label has them for the folders above its files. */
import { folderOf, isValidPath, nearestIn, rebased } from '../../shared/paths.ts'
import { type Entry, folderEntry, type FolderFacts } from '../format/entry.ts'
import type { Step } from '../format/undo-steps.ts'
import type { Draft } from './draft.ts'

export class Folders {
  readonly #before = new Map<string, Entry>()
  readonly #described = new Map<string, Entry>()
  readonly #draft: Draft

  constructor(draft: Draft) {
    this.#draft = draft
    for (const labelId of draft.labelIds) {
      for (const entry of draft.entriesOf(labelId)) if (entry.folder) this.#before.set(entry.path, entry)
    }
  }

  at(path: string): Entry | undefined {
    return this.#before.get(path)
  }

  all(): Iterable<Entry> {
    return this.#before.values()
  }

  describe(facts: FolderFacts): void {
    const old = this.at(facts.path)
    const isKnown =
      old?.implied && old.mtimeMs === facts.mtimeMs && old.mode === facts.mode && old.inode === facts.inode
    if (!isKnown) this.#described.set(facts.path, folderEntry(facts))
  }

  /** `places` maps old paths to new ones. */
  move(places: ReadonlyMap<string, string>): void {
    const moves = new Map([...places].map(([from, to]) => [from, { from, to }]))
    for (const entry of this.all()) {
      const move = nearestIn(moves, entry.path)
      const path = move && rebased(entry.path, move.from, move.to)
      if (path && isValidPath(path)) this.describe({ ...entry, path })
    }
  }

  /** Whether one of a label's entries is out of date. */
  concerns(labelId: string): boolean {
    return (
      this.#described.size > 0 &&
      this.#draft.entriesOf(labelId).some((entry) => entry.implied && this.#described.has(entry.path))
    )
  }

  /** A label's entries, with an implied one for each folder above them of which something is known. */
  completed(entries: readonly Entry[]): Entry[] {
    const all: Entry[] = []
    const own = new Map<string, Entry>()
    const above = new Set([''])
    for (const entry of entries) {
      if (entry.implied) own.set(entry.path, entry)
      else all.push(entry)
      if (!entry.implied)
        for (let path = folderOf(entry.path); !above.has(path); path = folderOf(path)) above.add(path)
    }
    for (const path of above) {
      const known = this.#described.get(path) ?? own.get(path) ?? this.at(path)
      if (known) all.push(known.implied ? known : folderEntry(known))
    }
    return all
  }

  /** Once the draft has its new entries: the implied folders that are gone. */
  undoSteps(): Step[] {
    const gone = new Map(this.#before)
    for (const labelId of this.#draft.labelIds) {
      for (const entry of this.#draft.entriesOf(labelId)) if (entry.folder) gone.delete(entry.path)
    }
    return [...gone.values()]
      .filter(({ implied }) => implied)
      .map(({ path, mtimeMs, mode }) => ({ was: 'folder', path, mtimeMs, mode, id: 0, origin: 0 }))
  }
}
