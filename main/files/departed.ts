/** Contents that a source no longer has where they were, and that a new or changed file may be. */
import { groupBy } from '../../shared/lists.ts'
import { folderOf, isAtOrBelow, rebased } from '../../shared/paths.ts'
import { type Entry, NO_ORIGIN } from '../format/entry.ts'
import type { Override } from '../format/owner-state.ts'
import { fs } from '../io/fs.ts'
import type { Found } from '../plaintext/table.ts'
import { HISTORY, type Holder } from '../write/draft.ts'
import type { Met } from './compare.ts'
import type { Stored } from './contents.ts'
import type { Feed } from './feeds.ts'
import type { Intake } from './intake.ts'
import { rememberedSources } from './remembered-sources.ts'

export interface Departed extends Stored, Holder {
  /**
   * `vanished` came from the source and is gone from it; only that kind can move. `replaced` has other contents
   * in the source now, `removed` is only in the history, `foreign` is in the source's place and did not come from
   * there, and `moved` is somewhere else in the vault than where a source put it.
   */
  how: 'vanished' | 'replaced' | 'removed' | 'foreign' | 'moved'
  /** What the source's file was, if the vault has had other contents since. */
  override?: Override
}

/** File systems give a freed inode to the next new file, which was then born after the old one was last seen. */
export function hasInodeOf(file: Found, { inode, ctimeMs }: { inode: number; ctimeMs: number }): boolean {
  return file.inode !== 0 && file.inode === inode && file.bornMs <= ctimeMs
}

/** The remembered source that a new one is under a new name: it is missing, and its very files are here. */
function formerSource({ draft, space, arrivals }: Intake, feed: Feed): string | undefined {
  const missing = rememberedSources(draft.copy).filter(
    ({ path, source }) => path !== feed.path && space.isFolder(path) && !fs.existsSync(source),
  )
  return missing.find(({ path }) => {
    let alike = 0
    for (const { file, feed: owner } of arrivals) {
      const entry = owner === feed && space.holderOf(rebased(file.path, feed.path, path))?.entry
      if (!entry) continue
      const isAlike = entry.size === file.size && entry.mtimeMs === file.mtimeMs
      if (hasInodeOf(file, entry) && (isAlike || file.bornMs > 0)) return true
      if (isAlike && entry.inode === 0) alike++
    }
    return (
      alike > 0 && 2 * alike > draft.holders((entry) => !entry.folder && isAtOrBelow(entry.path, path)).length
    )
  })?.path
}

export function findRenamedSources(intake: Intake): void {
  for (const feed of intake.feeds.filter(({ known, folder }) => folder && !known)) {
    const path = formerSource(intake, feed)
    if (path === undefined) continue
    intake.renamedSources.set(path, feed)
    feed.since = rememberedSources(intake.draft.copy).find((source) => source.path === path)!.since ?? 0
  }
}

/**
 * Returns the test of whether contents came from a source that is being read, or from one that has moved on
 * disk to become it. Those of any other source may be there still.
 */
function cameFromFeed({ origins, feeds, renamedSources }: Intake): (entry: Entry) => boolean {
  const byPlace = new Map(feeds.map((feed) => [feed.path, feed]))
  const missing = new Map<string, boolean>()
  return (entry) => {
    for (let path = entry.path; path !== ''; path = folderOf(path)) {
      const feed = byPlace.get(path)
      if (feed && origins.of(feed, entry.path) === origins.ofEntry(entry)) return true
    }
    const former = origins.sourceOf(entry)
    if (!former || !(byPlace.has(former.path) || renamedSources.has(former.path))) return false
    if (!missing.has(former.path)) missing.set(former.path, !fs.existsSync(former.source))
    return missing.get(former.path)!
  }
}

/** With no file new or changed, only what is gone matters, and `isBusy` is false. */
export function departedOf(intake: Intake, gone: Holder[], replaced: Met[], isBusy: boolean): Departed[] {
  const { draft, edits, origins, arrivals, feeds } = intake
  const isOwn = cameFromFeed(intake)
  const overrides = groupBy(edits.overrides.all(), ({ file }) => file)
  const isRepeat = isBusy && feeds.some(({ known, folder }) => known && folder)
  const found = new Set(isRepeat ? arrivals.map(({ origin }) => origin) : [])
  /** The owner has moved it in the vault, and its source's file is not where it was either. */
  const isAstray = (entry: Entry, origin = entry.origin): boolean =>
    isRepeat && origin > NO_ORIGIN && !found.has(origin) && !origins.sourceOf({ ...entry, origin })
  const astrayOverride = (entry: Entry): Override | undefined =>
    overrides.get(entry.id)?.find(({ origin }) => isAstray(entry, origin))
  const as = (how: Departed['how'], holder: Holder, override?: Override): Departed => ({
    ...holder,
    shelf: holder.labelId,
    how,
    override,
  })

  const inPlace = gone
    .filter(({ entry }) => !entry.folder)
    .map((holder) => {
      const { entry } = holder
      if (isOwn(entry)) return as('vanished', holder)
      const override = overrides.get(entry.id)?.find(({ origin }) => isOwn({ ...entry, origin }))
      return as(override ? 'vanished' : 'foreign', holder, override ?? astrayOverride(entry))
    })
    .concat(replaced.map(({ holder }) => as('replaced', holder)))
  if (!isRepeat) return inPlace

  const listed = new Set(inPlace.map(({ entry }) => entry))
  const moved = draft.holders(
    (entry) => !entry.folder && !listed.has(entry) && (isAstray(entry) || !!astrayOverride(entry)),
  )
  const [isWatched, present] = [intake.watched(), new Set(arrivals.map(({ file }) => file.path))]
  const removed = draft.versions.filter(
    (entry) =>
      entry.ending === 'removed' && ((isWatched(entry.path) && !present.has(entry.path)) || isAstray(entry)),
  )
  return [
    ...inPlace,
    ...moved.map((holder) => as('moved', holder, astrayOverride(holder.entry))),
    ...removed.map((entry): Departed => ({ entry, labelId: entry.labelId, shelf: HISTORY, how: 'removed' })),
  ]
}
