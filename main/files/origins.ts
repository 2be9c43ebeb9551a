/** Origins: numbers that stand for files on disk, so that a vault can tell where contents came from. */
import { createHmac } from 'node:crypto'
import { sep } from 'node:path'
import { folderOf, nearestIn } from '../../shared/paths.ts'
import { type Entry, NO_ORIGIN, UNKNOWN_ORIGIN } from '../format/entry.ts'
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
  readonly #key: Uint8Array
  readonly #sources: Map<string, RememberedSource>
  #last = { folder: '\0', number: 0 }

  constructor(draft: Draft) {
    this.#key = draft.keys.originKey
    this.#sources = new Map(rememberedSources(draft.copy).map((source) => [source.path, source]))
  }

  /** A keyed hash of the folder, which hides its path from readers, plus a quick one of the name. */
  of(place: Place, path: string): number {
    const disk = diskPathOf(place, path)
    const cut = disk.lastIndexOf('/')
    if (cut !== this.#last.folder.length || !disk.startsWith(this.#last.folder)) {
      const folder = disk.slice(0, cut)
      this.#last = {
        folder,
        number: createHmac('sha256', this.#key).update(folder).digest().readUIntBE(0, 6),
      }
    }
    let name = 0x811c9dc5
    for (let at = cut + 1; at < disk.length; at++) name = Math.imul(name ^ disk.charCodeAt(at), 0x01000193)
    return Math.max(NO_ORIGIN + 1, (this.#last.number + (name >>> 0)) % 2 ** 48)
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
