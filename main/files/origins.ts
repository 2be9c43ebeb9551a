/** Origins: numbers that stand for files on disk, so that a vault can tell where contents came from. */
import { sep } from 'node:path'
import { folderOf, nearestIn } from '../../shared/paths.ts'
import { type Entry, NO_ORIGIN, UNKNOWN_ORIGIN } from '../format/entry.ts'
import { originOf } from '../format/origin.ts'
import type { RememberedSource } from '../keyring/remembered.ts'
import type { Draft } from '../write/draft.ts'
import type { Edits } from '../write/edits.ts'
import { rememberedSources } from './remembered-sources.ts'

type Place = Pick<RememberedSource, 'source' | 'path'>

/** Where a path at or below a source's place lies on disk, with `/` between its parts. */
export function diskPathOf({ source, path: top }: Place, path: string): string {
  return source.replaceAll(sep, '/').replace(/\/$/, '') + path.slice(top.length)
}

export class Origins {
  readonly #originOf: (path: string) => number
  readonly #sources: Map<string, RememberedSource>

  constructor(draft: Draft) {
    this.#originOf = originOf(draft.keys.originKey)
    this.#sources = new Map(rememberedSources(draft.copy).map((source) => [source.path, source]))
  }

  of(place: Place, path: string): number {
    return this.#originOf(diskPathOf(place, path))
  }

  /** What format 1 stored is taken to come from the nearest remembered source. */
  ofEntry({ origin, path }: Entry): number {
    const source = origin === UNKNOWN_ORIGIN && nearestIn(this.#sources, path)
    return source ? this.of(source, path) : origin
  }

  /** The remembered sources whose place holds the path, nearest first. */
  *covering(path: string): Generator<RememberedSource> {
    for (let above = path; above !== '' && this.#sources.size > 0; above = folderOf(above)) {
      const source = this.#sources.get(above)
      if (source) yield source
    }
  }

  /** The remembered source that put these contents at this path. */
  sourceOf(entry: Entry): RememberedSource | undefined {
    const origin = this.ofEntry(entry)
    for (const source of this.covering(entry.path)) if (this.of(source, entry.path) === origin) return source
    return undefined
  }

  /** Call it before the entry's contents give way to some that its source does not have. */
  noteOverride(edits: Edits, entry: Entry, file = entry.id): void {
    const origin = this.ofEntry(entry)
    if (origin > NO_ORIGIN) edits.overrides.set({ ...entry, file, origin })
  }
}
