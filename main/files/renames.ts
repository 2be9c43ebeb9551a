/** Recognising a source's new or changed file as one that was somewhere else before. */
import { groupBy } from '../../shared/lists.ts'
import { nameOf } from '../../shared/paths.ts'
import { isSameStamp } from '../plaintext/stamp.ts'
import { digestsOf } from './contents.ts'
import { type Departed, hasInodeOf } from './departed.ts'
import { type Arrival, labelFor } from './feeds.ts'
import type { Intake } from './intake.ts'

export interface Renames {
  /** The same contents. With `moves`, the old entry takes the new path. */
  sure: Map<Arrival, { from: Departed; moves: boolean }>
  /** Only the inode or the name is the same, or the contents are those of files with unrelated labels. */
  likely: Map<Arrival, Departed[]>
}

const stampOf = ({ override, entry }: Departed): Departed['entry'] | NonNullable<Departed['override']> =>
  override ?? entry
const isOwn = ({ holder }: Arrival, { entry }: Departed): boolean => holder?.entry === entry

/** A few of each list are enough, as long as every label is among them. */
function oneOfEachLabel(list: readonly Departed[]): Departed[] {
  return [...new Map(list.map((each) => [each.labelId, each])).values()]
}

class Matcher {
  readonly renames: Renames = { sure: new Map(), likely: new Map() }
  readonly #intake: Intake
  readonly #claimed = new Set<Departed>()

  constructor(intake: Intake) {
    this.#intake = intake
  }

  isOpen = (arrival: Arrival): boolean => !this.renames.sure.has(arrival) && !this.renames.likely.has(arrival)
  isFree = (departed: Departed): boolean => !this.#claimed.has(departed)

  match(arrival: Arrival, from: Departed): void {
    const moves =
      from.how === 'vanished' &&
      !arrival.holder &&
      this.isFree(from) &&
      !this.#intake.space.conflict(arrival.file.path, false)
    if (moves) this.#claimed.add(from)
    this.renames.sure.set(arrival, { from, moves })
  }

  /** Pairs each open arrival with the departed files that have its key. Where their labels differ, the narrowest counts. */
  matchBy(
    arrivals: Arrival[],
    departed: Departed[],
    keyOf: (item: Arrival | Departed, path: string) => string | undefined,
  ): void {
    const { hierarchy } = this.#intake.draft
    const groups = new Map<string | undefined, { labels: Departed[]; movable: Departed[] }>()
    for (const [key, list] of groupBy(departed, (each) => keyOf(each, each.entry.path))) {
      const labels = oneOfEachLabel(list)
      const narrowest = labels.find(({ labelId }) =>
        labels.every((other) => hierarchy.isNarrower(labelId, other.labelId)),
      )
      const movable = list
        .filter(({ labelId, how }) => how === 'vanished' && labelId === narrowest?.labelId)
        .reverse()
      if (key !== undefined) groups.set(key, { labels: narrowest ? [narrowest] : labels, movable })
    }
    for (const arrival of arrivals.filter(this.isOpen)) {
      const group = groups.get(keyOf(arrival, arrival.file.path))
      if (!group) continue
      while (group.movable.length > 0 && !this.isFree(group.movable.at(-1)!)) group.movable.pop()
      if (group.labels.length > 1) this.renames.likely.set(arrival, group.labels)
      else this.match(arrival, group.movable.at(-1) ?? group.labels[0]!)
    }
  }
}

/** Reads only those whose sizes meet, where the answer can move a file or change a label. */
async function digestsThatMatter(
  { draft }: Intake,
  arrivals: Arrival[],
  departed: Departed[],
): Promise<Map<Arrival | Departed, string | undefined>> {
  const bySize = groupBy(
    departed.filter(({ entry }) => entry.size > 0),
    ({ entry }) => entry.size,
  )
  const kinds = new Map(
    [...bySize].map(([size, list]) => [
      size,
      { labels: oneOfEachLabel(list), canMove: list.some(({ how }) => how === 'vanished') },
    ]),
  )
  const files = arrivals.filter(({ file, feed, holder }) => {
    const kind = kinds.get(file.size)
    if (!kind || (kind.canMove && !holder)) return kind !== undefined
    const label = holder?.labelId ?? labelFor(draft, feed, file.path)
    return (
      typeof label !== 'string' ||
      kind.labels.some(({ labelId }) => !draft.hierarchy.isNarrower(label, labelId))
    )
  })
  const stored = [...new Set(files.map(({ file }) => file.size))].flatMap((size) => bySize.get(size)!)
  const digests = await digestsOf(draft, files, stored)
  return new Map([...files, ...stored].map((item) => [item, digests.get(item)]))
}

export async function findRenames(
  intake: Intake,
  arrivals: Arrival[],
  departed: Departed[],
): Promise<Renames> {
  const matcher = new Matcher(intake)
  if (departed.length === 0) return matcher.renames
  const byInode = groupBy(
    departed.filter((each) => stampOf(each).inode !== 0),
    (each) => stampOf(each).inode,
  )
  const sameInode = (arrival: Arrival): Departed[] =>
    (byInode.get(arrival.file.inode) ?? []).filter(
      (each) => !isOwn(arrival, each) && hasInodeOf(arrival.file, stampOf(each)),
    )
  const vanished = departed.filter(({ how }) => how === 'vanished')

  // A file in a renamed folder keeps its whole stamp. One whose contents the vault has replaced can only be told by it.
  for (const arrival of arrivals) {
    const { file } = arrival
    const from = sameInode(arrival).find(({ entry, override }) =>
      override
        ? override.size === file.size && override.mtimeMs === file.mtimeMs
        : file.size === 0
          ? entry.size === 0
          : isSameStamp(file, entry),
    )
    if (from) matcher.match(arrival, from)
  }
  matcher.matchBy(
    arrivals,
    vanished.filter((each) => matcher.isFree(each) && (each.override ?? each.entry.size === 0)),
    (item, path) => {
      const { size, mtimeMs } = 'file' in item ? item.file : stampOf(item)
      return `${size} ${mtimeMs} ${nameOf(path)}`
    },
  )

  const digests = await digestsThatMatter(intake, arrivals.filter(matcher.isOpen), departed)
  for (const arrival of arrivals.filter((each) => digests.get(each))) {
    const from = sameInode(arrival).find((each) => digests.get(each) === digests.get(arrival))
    if (from) matcher.match(arrival, from)
  }
  matcher.matchBy(
    arrivals,
    departed.filter(matcher.isFree),
    (item, path) => digests.get(item) && `${digests.get(item)} ${nameOf(path)}`,
  )
  matcher.matchBy(arrivals, departed, (item) => digests.get(item))

  const index = <K>(list: Departed[], keyOf: (each: Departed) => K): Map<K, Departed[]> =>
    new Map([...groupBy(list, keyOf)].map(([key, group]) => [key, oneOfEachLabel(group)]))
  const byName = index(vanished.filter(matcher.isFree), ({ entry }) => nameOf(entry.path))
  const bySize = index(departed.filter(matcher.isFree), ({ entry }) => entry.size)
  for (const arrival of arrivals.filter(matcher.isOpen)) {
    const { file, holder } = arrival
    const isUnread = digests.has(arrival) && !digests.get(arrival)
    const likely = [
      ...sameInode(arrival).filter(
        ({ how, entry }) => how !== 'removed' || file.bornMs > 0 || nameOf(entry.path) === nameOf(file.path),
      ),
      ...((!holder && byName.get(nameOf(file.path))) || []),
      ...((isUnread && bySize.get(file.size)) || []),
    ]
    if (likely.length > 0) matcher.renames.likely.set(arrival, likely)
  }
  return matcher.renames
}
