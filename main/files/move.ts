/** Moving and renaming files and folders, and making a new folder. */
import { KeygroveError } from '../../shared/errors.ts'
import type { MoveOptions, MoveResult } from '../../shared/files.ts'
import { groupBy } from '../../shared/lists.ts'
import {
  cleanPath,
  folderOf,
  isAtOrBelow,
  isValidPath,
  joinPath,
  nameOf,
  nearestIn,
  outermostPaths,
  rebased,
} from '../../shared/paths.ts'
import { counted } from '../../shared/wording.ts'
import { folderEntry, NO_ORIGIN } from '../format/entry.ts'
import { newId } from '../format/ids.ts'
import { NameSpace } from '../write/conflicts.ts'
import type { Draft, Holder } from '../write/draft.ts'
import { Edits } from '../write/edits.ts'
import { chosenIn, countFiles, refuseTop } from './chosen.ts'
import { Origins } from './origins.ts'
import { narrowerInside } from './relabel.ts'
import { rememberedSources, rememberSources } from './remembered-sources.ts'

function requireFree(space: NameSpace, path: string): void {
  const obstacle = space.isTaken(path) ? path : space.fileAbove(path)
  if (obstacle !== undefined)
    throw new KeygroveError('exists', `"${obstacle}" already exists in the vault; choose another name.`)
}

/** Each old path with its new one, without those that are there already. */
function placesOf(space: NameSpace, from: string[], typedTo: string, into: boolean): Map<string, string> {
  const named = cleanPath(typedTo)
  const places = new Map<string, string>()
  for (const path of from.filter((each) => each !== named)) {
    const to = into ? joinPath(named, nameOf(path)) : named
    if (to === path) continue
    if (isAtOrBelow(to, path))
      throw new KeygroveError('bad-input', `"${path}" cannot move into itself; choose another place.`)
    requireFree(space, to)
    space.reserve(to)
    places.set(path, to)
  }
  if (places.size > 0 && from.includes(named))
    throw new KeygroveError('bad-input', `"${named}" cannot move into itself; choose another place.`)
  return places
}

function differingFrom(
  { rules, hierarchy }: Draft,
  folderLabelId: string,
  items: Map<string, Holder[]>,
  places: Map<string, string>,
): MoveResult['differing'] {
  return [...items].flatMap(([from, holders]) => {
    const path = places.get(from)!
    const own =
      holders.find(({ entry }) => entry.path === from && !entry.folder)?.labelId ?? rules.labelAt(from)
    const labelId =
      own !== undefined && holders.some((each) => each.labelId === own) ? own : holders[0]!.labelId
    const isSame = labelId === folderLabelId || folderOf(from) === folderOf(path)
    return isSame
      ? []
      : [{ path, label: hierarchy.nameOf(labelId), folderLabel: hierarchy.nameOf(folderLabelId) }]
  })
}

/** Renames one item, or moves any number into a folder. The old rules stay, since a source may fill the old place again. */
export async function moveFiles(
  draft: Draft,
  typedFrom: string[],
  typedTo: string,
  options: MoveOptions = {},
): Promise<MoveResult> {
  refuseTop(typedFrom, 'move')
  const { rules, hierarchy, copy } = draft
  const chosen = chosenIn(draft, typedFrom)
  const space = await NameSpace.of(draft, { lookups: typedFrom.length })
  const into =
    !!options.into || typedFrom.length > 1 || typedTo.endsWith('/') || space.isFolder(cleanPath(typedTo))
  const places = placesOf(space, outermostPaths(typedFrom.map(cleanPath)), typedTo, into)
  const moves = new Map([...places].map(([from, to]) => [from, { from, to }]))
  const newPath = (path: string): string => {
    const move = nearestIn(moves, path)
    return move ? rebased(path, move.from, move.to) : path
  }
  const holders = chosen.filter(({ entry }) => nearestIn(moves, entry.path))
  if (!holders.every(({ entry }) => isValidPath(newPath(entry.path)))) {
    throw new KeygroveError('over-limit', 'A path would become too long for a vault; choose a shorter name.')
  }
  const folderLabel = rules.labelAt(into ? cleanPath(typedTo) : folderOf(cleanPath(typedTo)))
  const taken = options.takeLabel ? folderLabel : undefined
  const items = groupBy(holders, ({ entry }) => nearestIn(moves, entry.path)!.from)
  const result = {
    moved: countFiles(holders),
    differing: folderLabel === undefined || taken ? [] : differingFrom(draft, folderLabel, items, places),
  }
  if (options.dryRun || holders.length === 0) return result

  const keepsLabel = taken === undefined ? () => true : narrowerInside(draft, [...places.keys()], taken)
  const [edits, origins] = [new Edits(draft), new Origins(draft)]
  for (const holder of holders) {
    const { entry, labelId } = holder
    const origin = origins.ofEntry(entry) || NO_ORIGIN
    edits.change(
      holder,
      { path: newPath(entry.path), origin },
      keepsLabel(entry.path, labelId) ? labelId : taken,
    )
  }
  for (const rule of rules.copiesFor(places)) {
    const isNeeded =
      !rule.inherited || (space.isFolder(rule.from) && rule.label !== rules.nearest(rule.path)?.label)
    if (isNeeded && keepsLabel(rule.from, rule.label)) rules.putUnlessWider(hierarchy, rule)
  }
  for (const { entry, labelId } of holders) {
    if (places.has(entry.path) && keepsLabel(entry.path, labelId))
      rules.protect(hierarchy, newPath(entry.path), labelId)
  }
  edits.folders.move(places)
  for (const move of moves.values()) edits.steps.push({ was: 'moved', ...move })

  /** A source whose whole place moves goes on filling it there. */
  function followSources(): void {
    const sources = rememberedSources(copy)
    const following = sources
      .filter(({ path }) => newPath(path) !== path)
      .map((source) => ({
        ...source,
        path: newPath(source.path),
        to: folderOf(newPath(source.path)),
        ...(taken &&
          !keepsLabel(source.path, source.label) && { label: taken, labelledAt: draft.generation }),
      }))
    const staying = sources.filter(({ path }) => newPath(path) === path)
    rememberSources(
      copy,
      [...new Map([...staying, ...following].map((source) => [source.path, source])).values()],
      draft.id,
    )
  }
  const summary = `${result.moved > 0 ? counted(result.moved, 'file') : counted(holders.length, 'folder')} moved or renamed`
  await edits.commit({
    action: 'move',
    summary: taken ? `${summary}, as ${hierarchy.nameOf(taken)}` : summary,
    onStored: followSources,
  })
  return result
}

/** Its readers see its name. With no label named, it takes that of the folder above. */
export async function makeFolder(draft: Draft, typed: string, label?: string): Promise<void> {
  const { rules, hierarchy } = draft
  const path = cleanPath(typed)
  requireFree(await NameSpace.of(draft, { lookups: 1 }), path)
  const labelId = label === undefined ? rules.labelAt(path) : hierarchy.findLabel(label).id
  if (labelId === undefined)
    throw new KeygroveError('bad-input', `No folder above "${path}" has a label; name the label for it.`)
  if (rules.labelAt(path) !== labelId)
    rules.putUnlessWider(hierarchy, { path, label: labelId, by: 'owner', generation: draft.generation })
  const edits = new Edits(draft)
  const facts = { path, mtimeMs: Date.now(), mode: 0o755, ctimeMs: 0, inode: 0 }
  edits.add(folderEntry(facts, { id: newId(), changed: draft.id, origin: NO_ORIGIN }), labelId)
  await edits.commit({ action: 'new-folder', summary: `Folder made as ${hierarchy.nameOf(labelId)}` })
}
