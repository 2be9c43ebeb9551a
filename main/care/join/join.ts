/** Joining the branches of a fork into one state, and putting that into a draft. */
import { randomBytes } from 'node:crypto'
import type { FileChange } from '../../../shared/files.ts'
import { groupBy } from '../../../shared/lists.ts'
import { byPath } from '../../../shared/paths.ts'
import { nameKey } from '../../../shared/policy.ts'
import type { Entry } from '../../format/entry.ts'
import type { Loss } from '../../format/owner-state.ts'
import type { Hierarchy } from '../../read/hierarchy.ts'
import { NameSpace } from '../../write/conflicts.ts'
import { type Draft, HISTORY, type Holder } from '../../write/draft.ts'
import { lossOf } from '../../write/lost.ts'
import { nameInReport } from '../faults.ts'
import { type Branch, type Fork, logKey, type Side, sideOf } from './branch.ts'
import { joinFiles, joinRules, joinVersions, UNDECIDED } from './files.ts'
import { freeName, joinPolicy, MARK, orderOf } from './policy.ts'

export interface Joined extends Branch {
  order: Hierarchy
  /** What happens to the files of the first branch, and which files it gains. */
  changes: FileChange[]
  /** One sentence for each disagreement about labels and users. */
  conflicts: string[]
}

function joinTwo({ id: commit, generation, prf }: Draft, a: Branch, b: Branch, notes: string[]): Branch {
  const sides: [Side, Side] = [sideOf(a, b), sideOf(b, a)]
  const [ours, theirs] = sides
  const orders = sides.map(({ state }) => orderOf(state.labels, state.users, prf))
  const order = joinPolicy(sides, orders, prf, commit, notes)
  const joining = { sides, orders, order, commit, generation }
  const labels = [...order.labels]
  let entries = joinFiles(joining)
  if (entries.some(({ labelId }) => labelId === UNDECIDED)) {
    const name = freeName('Undecided', new Set(labels.map((label) => nameKey(label.name))))
    const id = randomBytes(8).toString('hex')
    labels.push({ id, name, reads: [], tag: '', parent: null, added: commit, changed: commit })
    entries = entries.map((holder) => (holder.labelId === UNDECIDED ? { ...holder, labelId: id } : holder))
    notes.push(
      `The copies give some files unrelated labels. They get the label ${name}, which nobody reads, until you relabel them.`,
    )
  }
  const keeps = sides.filter(({ own }) => own.some(({ action }) => action === 'keep'))
  const isOwn = new Set(ours.own)
  const log = [
    ...a.state.log.filter((entry) => !isOwn.has(entry)),
    ...[...ours.own, ...theirs.own].sort((x, y) => x.time.localeCompare(y.time)),
  ]
  // The other branch has replaced any pages of the log that are gone.
  const known = new Set([...a.state.log, ...theirs.own].map(logKey))
  const missing = b.state.log.filter((entry) => !known.has(logKey(entry)))
  const distinct = <T>(list: T[], keyOf: (item: T) => string): T[] => [
    ...new Map(list.map((item) => [keyOf(item), item])).values(),
  ]
  return {
    roots: [...a.roots, ...b.roots],
    entries,
    versions: joinVersions(joining),
    rules: joinRules(joining),
    gaps: [],
    lacksVersions: false,
    state: {
      labels,
      users: [...order.users],
      log: [...missing, ...log],
      keepDays: Math.max(...(keeps.length > 0 ? keeps : sides).map(({ state }) => state.keepDays)),
      overrides: distinct(
        [...b.state.overrides, ...a.state.overrides],
        ({ file, origin }) => `${file} ${origin}`,
      ),
      lost: distinct([...a.state.lost, ...b.state.lost], (loss) => JSON.stringify(loss)),
    },
  }
}

/** Contents whose packs the other branch has replaced are found again by their id. */
function withReadableContents(fork: Fork, joined: Branch): Branch {
  const all = fork.branches.flatMap(({ entries, versions }) => [
    ...entries.map(({ entry }) => entry),
    ...versions,
  ])
  let twins: Map<number, Entry[]> | undefined
  const lost: Loss[] = fork.openGaps().map(({ object: _, ...gap }) => gap)
  function readable<E extends Entry>(entry: E, labelId?: string): E[] {
    if (fork.isReadable(entry)) return [entry]
    const same = (twins ??= groupBy(all, ({ contentId }) => contentId)).get(entry.contentId)!
    const twin = same.find(fork.isReadable)
    if (twin) return [{ ...entry, packs: twin.packs, offset: twin.offset }]
    const waiting = new Set(same.flatMap((each) => fork.waitingFor(each)))
    for (const root of waiting)
      fork.lose(root, { path: nameInReport(entry), reason: 'its contents are damaged or missing' })
    if (waiting.size > 0 && labelId !== undefined) lost.push(lossOf({ entry, labelId }))
    return []
  }
  const entries = joined.entries.flatMap(({ entry, labelId }) =>
    readable(entry, labelId).map((each) => ({ entry: each, labelId })),
  )
  const versions = joined.versions.flatMap((version) => readable(version))
  const present = new Set(entries.map(({ entry }) => entry.id))
  const earlier = joined.state.lost.filter((loss) => !('file' in loss && present.has(loss.file)))
  return { ...joined, entries, versions, state: { ...joined.state, lost: [...earlier, ...lost] } }
}

/** Where two files want one path, the one that was there keeps it. */
function withFreePaths(
  draft: Draft,
  joined: Holder[],
  before: Map<number, Holder>,
): { entries: Holder[]; wanted: Map<Entry, string> } {
  const space = new NameSpace()
  const wanted = new Map<Entry, string>()
  const stays = ({ entry }: Holder): number => Number(before.get(entry.id)?.entry.path === entry.path)
  const entries = joined
    .toSorted((a, b) => stays(b) - stays(a))
    .flatMap((holder): Holder[] => {
      const { entry, labelId } = holder
      if (entry.implied) return [holder]
      const isBlocked = entry.folder
        ? space.holderOf(entry.path) || space.fileAbove(entry.path)
        : space.isTaken(entry.path) || space.fileAbove(entry.path)
      if (isBlocked && entry.folder) return []
      const placed = isBlocked
        ? { ...entry, path: space.freePath(entry.path, MARK), changed: draft.id }
        : entry
      if (isBlocked) wanted.set(placed, entry.path)
      space.claim(placed, labelId)
      return [{ entry: placed, labelId }]
    })
  return { entries, wanted }
}

function changesOf(
  before: Map<number, Holder>,
  after: Holder[],
  wanted: Map<Entry, string>,
  nameOf: (labelId: string) => string,
  lost: Loss[],
): FileChange[] {
  const left = new Map(before)
  for (const loss of lost) if ('file' in loss) left.delete(loss.file)
  const changes = after
    .filter(({ entry }) => !entry.folder)
    .flatMap(({ entry, labelId }): FileChange[] => {
      const [old, { path }, label] = [before.get(entry.id), entry, nameOf(labelId)]
      left.delete(entry.id)
      if (!old)
        return [
          wanted.has(entry)
            ? { path, action: 'kept-both', label, from: wanted.get(entry) }
            : { path, action: 'added', label },
        ]
      return [
        ...(old.entry.contentId === entry.contentId ? [] : [{ path, action: 'updated', label } as const]),
        ...(old.entry.path === path ? [] : [{ path, action: 'moved', label, from: old.entry.path } as const]),
        ...(old.labelId === labelId ? [] : [{ path, action: 'relabelled', label } as const]),
      ]
    })
  const removed = [...left.values()].map(({ entry: { path }, labelId }): FileChange => ({
    path,
    action: 'removed',
    label: nameOf(labelId),
  }))
  return changes.concat(removed).sort(byPath)
}

/** It reads and writes nothing. What it cannot read joins `fork.unread`. */
export function join(draft: Draft, fork: Fork): Joined {
  const [first, ...others] = fork.branches
  const conflicts: string[] = []
  const joined = withReadableContents(
    fork,
    others.reduce((a, b) => joinTwo(draft, a, b, conflicts), first!),
  )
  // A branch that is not read whole stays unmerged, so that a later join still knows its commits as its own.
  const whole = fork.branches.filter((branch) => branch === first || !fork.unread.has(branch.roots[0]!.hash))
  const merged = new Set(whole.flatMap(({ state }) => state.log.map(logKey)))
  const log = joined.state.log.filter((entry) => merged.has(logKey(entry)))
  const order = orderOf(joined.state.labels, joined.state.users, draft.prf)
  const files = (branch: Branch): Holder[] => branch.entries.filter(({ entry }) => !entry.folder)
  // What the first branch cannot show is as the others have it, unless they have changed it.
  const unseen = others.flatMap((other) => {
    const side = sideOf(other, first!)
    return files(other).filter(({ entry }) => first!.gaps.length > 0 && !side.did(entry.changed))
  })
  const kept = new Set(joined.entries.map(({ entry }) => entry.id))
  const before = new Map(
    [...unseen.filter(({ entry }) => kept.has(entry.id)), ...files(first!)].map((holder) => [
      holder.entry.id,
      holder,
    ]),
  )
  const { entries, wanted } = withFreePaths(draft, joined.entries, before)
  const nameOf = (id: string): string =>
    (order.numberOf(id) === undefined ? draft.hierarchy : order).nameOf(id)
  return {
    ...joined,
    state: { ...joined.state, log },
    entries,
    order,
    conflicts,
    changes: changesOf(before, entries, wanted, nameOf, joined.state.lost),
  }
}

/** Splits the joined files into those that stay in the packs that the draft has them in, and those that must be encrypted anew. */
export function sortByPacks(
  draft: Draft,
  { entries, versions }: Joined,
): { staying: Holder[]; arriving: Holder[] } {
  const placeOf = (shelf: string, { packs, offset, contentId }: Entry): string =>
    `${shelf} ${packs[0]?.id} ${offset} ${contentId}`
  const there = new Set(
    draft.shelves.flatMap((shelf) => draft.entriesOf(shelf).map((entry) => placeOf(shelf, entry))),
  )
  const all = entries.concat(versions.map((entry) => ({ entry, labelId: HISTORY })))
  const sorted = groupBy(
    all,
    ({ entry, labelId }) =>
      there.has(placeOf(labelId, entry)) && entry.packs.every(({ id }) => draft.base!.root.objects.has(id)),
  )
  return { staying: sorted.get(true) ?? [], arriving: sorted.get(false) ?? [] }
}
