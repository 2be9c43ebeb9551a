/** The implied entries that keep folders' modes and dates. Each label has them for the folders above its files. */
import { folderOf, isValidPath, nearestIn, rebased } from '../../shared/paths.ts'
import { type Entry, folderEntry, type FolderFacts } from '../format/entry.ts'
import type { Step } from '../format/undo-steps.ts'
import type { Draft } from './draft.ts'
import { factsOf, type Shelf } from './shelf.ts'

export class Folders {
  readonly #before = new Map<string, Entry>()
  readonly #described = new Map<string, Entry>()
  readonly #draft: Draft

  constructor(draft: Draft) {
    this.#draft = draft
    for (const entry of this.#stored()) this.#before.set(entry.path, entry)
  }

  #stored(labelIds = this.#draft.labelIds): Entry[] {
    return labelIds.flatMap((id) => this.#draft.shelf(id).runs.flatMap((run) => factsOf(run).folders))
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
      this.#stored([labelId]).some((entry) => entry.implied && this.#described.has(entry.path))
    )
  }

  /**
   * A label's shelf after `changed` have left it or come to it, with an implied entry for each folder above its
   * files of which something is known, and for no other.
   */
  completed(shelf: Shelf, ...changed: (readonly Entry[])[]): Shelf {
    const paths = new Set([''])
    const note = (path: string): void => {
      for (; !paths.has(path); path = folderOf(path)) paths.add(path)
    }
    let last = ''
    for (const entries of changed) {
      for (const { path, folder } of entries) {
        const isBesideLast = path.lastIndexOf('/') === last.length && path.startsWith(last)
        if (folder) note(path)
        else if (!isBesideLast) note((last = folderOf(path)))
      }
    }
    for (const path of this.#described.keys()) paths.add(path)

    const isSolid = ({ implied }: Entry): boolean => !implied
    const [leaving, arriving]: [Entry[], Entry[]] = [[], []]
    for (const path of paths) {
      const own = shelf.at(path, ({ implied }) => implied)
      const isImplied = shelf.hasBelow(path, isSolid) && !shelf.at(path, isSolid)
      const known = isImplied ? (this.#described.get(path) ?? own ?? this.at(path)) : undefined
      if (known === own) continue
      if (own) leaving.push(own)
      if (known) arriving.push(known.implied ? known : folderEntry(known))
    }
    return shelf.with(leaving, arriving)
  }

  /** Once the draft has its new entries: the implied folders that are gone. */
  undoSteps(): Step[] {
    const gone = new Map(this.#before)
    for (const { path } of this.#stored()) gone.delete(path)
    return [...gone.values()]
      .filter(({ implied }) => implied)
      .map(({ path, mtimeMs, mode }) => ({ was: 'folder', path, mtimeMs, mode, id: 0, origin: 0 }))
  }
}
