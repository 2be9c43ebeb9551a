/** All that an add or an update found in its sources, beside what the vault holds. */
import { isCovered, nearestIn } from '../../shared/paths.ts'
import type { Renamed, Skipped } from '../../shared/vault.ts'
import { MAX_ENTRIES } from '../format/catalog.ts'
import type { FoundFolder, Scan } from '../plaintext/scan.ts'
import { tooManyEntries } from '../read/catalogs.ts'
import { NameSpace } from '../write/conflicts.ts'
import type { Draft, Holder } from '../write/draft.ts'
import { Edits } from '../write/edits.ts'
import { type Arrival, type Feed, openFeed } from './feeds.ts'
import { Origins } from './origins.ts'
import type { SourceRoot } from './sources.ts'

export class Intake {
  readonly draft: Draft
  readonly edits: Edits
  readonly origins: Origins
  readonly space: NameSpace
  readonly feeds: Feed[] = []
  readonly arrivals: Arrival[] = []
  readonly folders = new Map<string, { folder: FoundFolder; feed: Feed }>()
  /** What was excluded or could not be read. It is not gone. */
  readonly unseen = new Set<string>()
  /** The old places of sources that were renamed on disk, and their new ones. */
  readonly renamedSources = new Map<string, Feed>()
  skipped: Skipped[] = []
  readonly renamed: Renamed[] = []
  readonly warnings: string[] = []
  excluded = 0
  /** The origins found for each path, once there is more than one walk. */
  #taken: Map<string, number[]> | undefined

  /** `found` is the number of files and folders that it will take, if that is known. */
  static async of(draft: Draft, found?: number): Promise<Intake> {
    return new Intake(draft, await NameSpace.of(draft, { lookups: found }))
  }

  private constructor(draft: Draft, space: NameSpace) {
    this.draft = draft
    this.space = space
    this.edits = new Edits(draft)
    this.origins = new Origins(draft)
  }

  /** Takes in one walk, whose roots do not overlap. A file that an earlier walk found too counts once. */
  async take(
    roots: SourceRoot[],
    scan: Scan,
    givenFor?: (path: string) => string | undefined,
  ): Promise<void> {
    if (this.arrivals.length + scan.files.length > MAX_ENTRIES) throw tooManyEntries()
    const folders = new Map(scan.folders.map((folder) => [folder.path, folder]))
    const unread = new Set(scan.skipped.map(({ path }) => path))
    const feeds = new Map<string, Feed>()
    for (const root of roots)
      if (!unread.has(root.path))
        feeds.set(root.path, openFeed(this, root, folders.get(root.path), givenFor?.(root.path)))
    const [only] = feeds.size === 1 ? feeds.values() : []
    const feedOf = (path: string): Feed => only ?? nearestIn(feeds, path)!
    if (this.feeds.length > 0)
      this.#taken ??= new Map(this.arrivals.map(({ file, origin }) => [file.path, [origin]]))
    for (const feed of feeds.values()) this.feeds.push(feed)

    await this.draft.work.loop(scan.files, (file) => {
      const feed = feedOf(file.path)
      const origin = this.origins.of(feed, file.path)
      const others = this.#taken?.get(file.path)
      if (others?.includes(origin)) return
      this.#taken?.set(file.path, [...(others ?? []), origin])
      const holder = this.space.holderOf(file.path)
      this.arrivals.push({ file, feed, origin, holder: holder?.entry.folder ? undefined : holder })
    })
    for (const folder of scan.folders) {
      if (!this.folders.has(folder.path)) this.folders.set(folder.path, { folder, feed: feedOf(folder.path) })
    }
    for (const path of [...scan.excluded, ...unread]) this.unseen.add(path)
    for (const item of scan.skipped) this.skipped.push(item)
    for (const item of scan.renamed) this.renamed.push(item)
    this.excluded += scan.excluded.length
  }

  #places(): Set<string> {
    return new Set([...this.feeds.map(({ path }) => path), ...this.renamedSources.keys()])
  }

  /** Returns the test of whether a path lies in the place of a source, where something may be gone. */
  watched(): (path: string) => boolean {
    const places = this.#places()
    return (path) => isCovered(path, places) && !isCovered(path, this.unseen)
  }

  /** What the vault has in the sources' places, and the sources do not. */
  gone(): Holder[] {
    const present = new Set(this.arrivals.map(({ holder }) => holder?.entry))
    const [isWatched, places] = [this.watched(), this.#places()]
    return this.draft.holders(
      (entry) => !(entry.folder ? this.folders.has(entry.path) : present.has(entry)) && isWatched(entry.path),
      (shelf) => shelf.near(places),
    )
  }
}
