/** Sorting the files of an intake into new, changed and unchanged. */
import { type Entry, NO_ORIGIN, UNKNOWN_ORIGIN } from '../format/entry.ts'
import { quoted } from '../input/text.ts'
import { isSameStamp } from '../plaintext/stamp.ts'
import { HISTORY, type Holder } from '../write/draft.ts'
import { sameContents, settle } from './contents.ts'
import type { Arrival, Feed } from './feeds.ts'
import type { Intake } from './intake.ts'

export type Met = Arrival & { holder: Holder }

export interface Comparison {
  /** The vault has no file at their paths. */
  fresh: Arrival[]
  /** Their contents differ from the vault's, and have changed since they were last read. */
  differing: Met[]
  /** Their contents stand, and their entries need a new stamp or origin. */
  restamped: Met[]
  unchanged: Met[]
}

const isMet = (arrival: Arrival): arrival is Met => arrival.holder !== undefined

/** Leaves out the files whose source is unchanged since other contents took their place. */
async function withoutStale({ draft, edits }: Intake, differing: Met[], unchanged: Met[]): Promise<Met[]> {
  const stale = new Set<Met>()
  const touched = []
  let versions: Map<number, Entry> | undefined
  for (const met of differing) {
    const { file, holder, origin } = met
    const override = holder.entry.origin !== origin && edits.overrides.get(holder.entry.id, origin)
    if (!override || override.size !== file.size) continue
    // A new date alone is no change, if the history can show that.
    const entry = (versions ??= new Map(draft.versions.map((each) => [each.contentId, each]))).get(
      override.contentId,
    )
    if (override.mtimeMs === file.mtimeMs) stale.add(met)
    else if (entry) touched.push({ met, file, entry, shelf: HISTORY })
  }
  for (const { met } of await sameContents(draft, touched)) stale.add(met)
  for (const met of stale) unchanged.push(met)
  return differing.filter((met) => !stale.has(met))
}

/** Where the owner has named another label than the place has, what the vault holds under other labels is skipped. */
export function skipsOtherLabel({ draft, skipped }: Intake, feed: Feed, { entry, labelId }: Holder): boolean {
  if (!feed.contradicting || labelId === feed.given) return false
  const label = quoted(draft.hierarchy.nameOf(labelId))
  skipped.push({
    path: entry.path,
    reason: `it is already in the vault under the label ${label}; relabel it to change that`,
  })
  return true
}

export async function compare(intake: Intake): Promise<Comparison> {
  const { draft, origins } = intake
  const [fresh, differing, restamped, unchanged]: [Arrival[], Met[], Met[], Met[]] = [[], [], [], []]
  const doubtful: Met[] = []

  function stands(met: Met): void {
    const {
      file,
      feed,
      origin,
      holder: { entry },
    } = met
    const isOwn = origins.ofEntry(entry) === origin
    const isCurrent = isOwn && isSameStamp(file, entry) && file.mode === entry.mode
    // Two remembered sources with the same file must not take it from each other at every update.
    const isAnothers = !isOwn && feed.known && origins.sourceOf(entry)
    ;(isCurrent || isAnothers ? unchanged : restamped).push(met)
  }

  await draft.work.loop(intake.arrivals, (arrival) => {
    if (!isMet(arrival)) return void fresh.push(arrival)
    const { file, feed, holder } = arrival
    if (skipsOtherLabel(intake, feed, holder)) return
    if (file.size !== holder.entry.size) differing.push(arrival)
    else if (file.ctimeMs !== 0 && isSameStamp(file, holder.entry)) stands(arrival)
    else doubtful.push(arrival)
  })
  await settle(fresh.concat(differing, doubtful).map(({ file }) => file))
  const pairs = doubtful.map((met) => ({
    met,
    file: met.file,
    entry: met.holder.entry,
    shelf: met.holder.labelId,
  }))
  const same = await sameContents(draft, pairs)
  for (const pair of pairs) {
    if (same.has(pair)) stands(pair.met)
    else differing.push(pair.met)
  }
  return { fresh, differing: await withoutStale(intake, differing, unchanged), restamped, unchanged }
}

/** Whether the vault's contents are known to have come from anywhere but the file that now meets them. */
export function isFromElsewhere({ origins }: Intake, { holder, origin }: Met): boolean {
  return ![origin, UNKNOWN_ORIGIN].includes(origins.ofEntry(holder.entry))
}

/** Both the source's file and the vault's have changed, so neither may replace the other. */
export function isRival(intake: Intake, met: Met): boolean {
  const {
    feed,
    holder: { entry },
    origin,
  } = met
  if (!isFromElsewhere(intake, met)) return false
  const isSettled = feed.known !== undefined && !(feed.known.unfinished && entry.origin !== NO_ORIGIN)
  return isSettled || intake.edits.overrides.get(entry.id, origin) !== undefined
}
