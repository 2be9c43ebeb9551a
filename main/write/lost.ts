/** Files that were dropped because they could not be read. That is no removal, so they return from any copy that has them. */
import { hasCode } from '../../shared/errors.ts'
import { groupBy } from '../../shared/lists.ts'
import { counted } from '../../shared/wording.ts'
import { NO_ORIGIN } from '../format/entry.ts'
import { entryOf } from '../format/history.ts'
import type { Loss } from '../format/owner-state.ts'
import type { Root } from '../format/root.ts'
import type { Copy } from '../read/copy.ts'
import { type Holdings, holdingsOf, isInGap } from '../read/holdings.ts'
import { lineageOf } from '../read/lineage.ts'
import { commit } from './commit.ts'
import { NameSpace } from './conflicts.ts'
import type { Draft, Holder } from './draft.ts'
import { NamedFiles } from './named-files.ts'
import { repack } from './repack.ts'

export function lossOf({ entry: { id, contentId, path }, labelId }: Holder): Loss {
  return { file: id, contentId, path, label: labelId }
}

/** What the holdings have of the losses, each under the label that it had last. */
function finds(draft: Draft, losses: readonly Loss[], held: Holdings): Holder[] {
  const { rules } = draft
  const present = new Set(draft.shelves.flatMap((shelf) => draft.entriesOf(shelf).map(({ id }) => id)))
  const contents = new Map(
    [...held.versions.map(entryOf), ...held.entries.map(({ entry }) => entry)].map((entry) => [
      entry.contentId,
      entry,
    ]),
  )
  const files = new Map(held.entries.map(({ entry }) => [entry.id, entry]))
  const found = new Map<number, Holder>()
  for (const { entry, labelId } of held.entries.filter(
    (each) => !each.entry.folder && !present.has(each.entry.id),
  )) {
    const label = [rules.labelAt(entry.path), labelId].find((each) => isInGap(losses, each, entry.path))
    if (label !== undefined) found.set(entry.id, { entry, labelId: label })
  }
  for (const loss of losses) {
    if (!('file' in loss)) continue
    // Earlier contents are better than none.
    const entry = contents.get(loss.contentId) ?? files.get(loss.file)
    if (entry)
      found.set(loss.file, { entry: { ...entry, id: loss.file, path: loss.path }, labelId: loss.label })
  }
  return [...found.values()]
}

/** The lost files that the holdings have, as they would come back. */
export async function findLost(draft: Draft, held: Holdings, losses = draft.state.lost): Promise<Holder[]> {
  const { hierarchy, rules } = draft
  const space = await NameSpace.of(draft)
  const live = new Set(draft.holders(() => true).map(({ entry }) => entry.id))
  return finds(draft, losses, held).flatMap(({ entry, labelId: own }): Holder[] => {
    const labelId =
      hierarchy.narrowerOf(own, rules.labelAt(entry.path) ?? own) ?? hierarchy.narrowerOf(own, own)
    if (labelId === undefined || live.has(entry.id)) return []
    const path =
      space.isTaken(entry.path) || space.fileAbove(entry.path)
        ? space.freePath(entry.path, 'recovered')
        : entry.path
    space.reserve(path)
    return [
      {
        entry: {
          ...entry,
          path,
          ...draft.stamp,
          edited: draft.id,
          ...(path !== entry.path && { origin: NO_ORIGIN }),
        },
        labelId,
      },
    ]
  })
}

/** Encrypts the finds, whose packs lie in `from`, into the draft. Returns those that could be read. */
export async function returnLost(draft: Draft, from: string, returning: Holder[]): Promise<Holder[]> {
  const arriving = new Set(returning.map(({ entry }) => entry))
  const shelves = groupBy(returning, ({ labelId }) => labelId)
  draft.readFrom(from, arriving)
  for (const [shelf, group] of shelves)
    draft.setEntries(shelf, draft.entriesOf(shelf).concat(group.map(({ entry }) => entry)))
  const unread = new Set((await repack(draft, (entry) => arriving.has(entry))).map(({ entry }) => entry.id))
  for (const shelf of unread.size > 0 ? shelves.keys() : [])
    draft.setEntries(
      shelf,
      draft.entriesOf(shelf).filter(({ id }) => !unread.has(id)),
    )
  const returned = returning.filter(({ entry }) => !unread.has(entry.id))
  const ids = new Set(returned.map(({ entry }) => entry.id))
  draft.state.lost = draft.state.lost.filter((loss) => !('file' in loss && ids.has(loss.file)))
  return returned
}

/** What each of the roots holds, as far as it opens. */
export async function holdingsIn({ work }: Draft, source: Copy, roots: readonly Root[]): Promise<Holdings[]> {
  const all = []
  for (const root of roots.filter(({ partial, vaultId }) => !partial && vaultId === source.vaultId)) {
    try {
      all.push(await holdingsOf(source, work, await source.view(work, root)))
    } catch (error) {
      if (!hasCode(error, 'incomplete', 'damaged')) throw error
    }
  }
  return all
}

/** Commits the return of whatever an earlier state of the vault in `source` has, and gives those files' paths. */
export async function returnLostFrom(draft: Draft, source: Copy): Promise<string[]> {
  const { base, state, work } = draft
  if (state.lost.length === 0) return []
  const isPast = lineageOf(base!.root, state.log)
  const { roots } = source === draft.copy ? base!.scan : await work.run('scanRoots', { vault: source.path })
  const named = new NamedFiles()
  const paths = []
  for (const held of await holdingsIn(
    draft,
    source,
    roots.filter((root) => root.hash !== base!.root.hash && isPast(root)),
  )) {
    for (const { entry } of await returnLost(draft, source.path, await findLost(draft, held))) {
      named.note(entry, 'restored')
      paths.push(entry.path)
    }
  }
  if (paths.length === 0) return []
  state.undoable = []
  await commit(draft, {
    action: 'repair',
    summary: `${counted(paths.length, 'lost file')} found in another copy`,
    named: named.forLog(true),
  })
  return paths
}
