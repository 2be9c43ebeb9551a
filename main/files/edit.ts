/** Removing, moving and relabelling files. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import { cleanPath, isAtOrBelow, isValidPath, joinPath, nameOf } from '../../shared/paths.ts'
import { counted } from '../../shared/wording.ts'
import type { Entry } from '../format/catalog.ts'
import { Selection } from '../read/select.ts'
import { commit } from '../write/commit.ts'
import { NameSpace } from '../write/conflicts.ts'
import { type Draft, withOwnKeys } from '../write/draft.ts'
import { compact, repack, unmovedError } from '../write/repack.ts'

/** Takes the entries at or below the paths out of the draft, and returns them by label id. */
function takeOut(draft: Draft, paths: string[], except?: string): Map<string, Entry[]> {
  const selection = new Selection(paths)
  const taken = new Map<string, Entry[]>()
  for (const labelId of draft.labelIds) {
    const [chosen, rest]: Entry[][] = [[], []]
    for (const entry of draft.entriesOf(labelId)) (selection.has(entry) ? chosen : rest)!.push(entry)
    if (chosen!.length === 0 || labelId === except) continue
    taken.set(labelId, chosen!)
    draft.setEntries(labelId, rest!)
  }
  selection.requireAllFound(draft.copy, draft.base!)
  return taken
}

function countFiles(taken: Map<string, Entry[]>): number {
  return sum(taken.values(), (entries) => sum(entries, (entry) => (entry.folder ? 0 : 1)))
}

function refuseTop(paths: string[], verb: string): void {
  if (paths.some((path) => cleanPath(path) === '')) {
    throw new KeygroveError(
      'bad-input',
      `That would ${verb} the whole vault; name its files or folders instead.`,
    )
  }
}

export async function removeFiles(draft: Draft, paths: string[]): Promise<{ removed: number }> {
  refuseTop(paths, 'remove')
  const taken = takeOut(draft, paths)
  const removed = countFiles(taken)
  if (taken.size === 0) return { removed }
  await compact(draft)
  await commit(draft, { action: 'remove', summary: `${counted(removed, 'file')} removed` })
  return { removed }
}

export async function moveFiles(
  draft: Draft,
  typedFrom: string,
  typedTo: string,
): Promise<{ moved: number }> {
  refuseTop([typedFrom], 'move')
  const from = cleanPath(typedFrom)
  const space = await NameSpace.of(draft, () => true)
  const taken = takeOut(draft, [from])
  const named = cleanPath(typedTo)
  if (named === from) return { moved: 0 }
  const to = space.isFolder(named) || typedTo.endsWith('/') ? joinPath(named, nameOf(from)) : named
  if (to === from) return { moved: 0 }
  if (isAtOrBelow(to, from))
    throw new KeygroveError('bad-input', `"${from}" cannot move into itself; choose another place.`)
  const obstacle = space.isTaken(to) ? to : space.fileAbove(to)
  if (obstacle)
    throw new KeygroveError('exists', `"${obstacle}" already exists in the vault; choose another name.`)

  for (const [labelId, entries] of taken) {
    const renamed = entries.map((entry) => ({ ...entry, path: to + entry.path.slice(from.length) }))
    if (!renamed.every((entry) => isValidPath(entry.path))) {
      throw new KeygroveError(
        'over-limit',
        'A path would become too long for a vault; choose a shorter name.',
      )
    }
    draft.setEntries(labelId, draft.entriesOf(labelId).concat(renamed))
  }
  const moved = countFiles(taken)
  await commit(draft, { action: 'move', summary: `${counted(moved, 'file')} moved or renamed` })
  return { moved }
}

/** The files leave their old packs at once: those open with the old label's key, and hold its other files. */
export async function relabelFiles(
  draft: Draft,
  paths: string[],
  name: string,
): Promise<{ relabelled: number }> {
  const label = draft.hierarchy.findLabel(name)
  const taken = takeOut(draft, paths, label.id)
  const relabelled = countFiles(taken)
  if (taken.size === 0) return { relabelled }
  const arriving = new Set(
    [...taken].flatMap(([labelId, entries]) =>
      withOwnKeys(entries, draft.hierarchy.keyOf(labelId), draft.copy.vaultId),
    ),
  )
  draft.setEntries(label.id, [...draft.entriesOf(label.id), ...arriving])
  const [unmoved] = await repack(draft, (entry) => arriving.has(entry))
  if (unmoved) throw unmovedError(unmoved)
  await compact(draft)
  await commit(draft, {
    action: 'relabel',
    summary: `${counted(relabelled, 'file')} relabelled as ${label.name}`,
  })
  return { relabelled }
}
