/** Giving files and folders another label. */
import type { RelabelOptions, RelabelResult } from '../../shared/files.ts'
import { groupBy } from '../../shared/lists.ts'
import { cleanPath, nearestIn, outermostPaths } from '../../shared/paths.ts'
import { counted } from '../../shared/wording.ts'
import type { Rule } from '../format/owner-state.ts'
import type { Draft } from '../write/draft.ts'
import { Edits } from '../write/edits.ts'
import { entryAt, hasBelow } from '../write/shelf.ts'
import { chosenIn, countFiles } from './chosen.ts'
import { Origins } from './origins.ts'

/** Returns the test of whether something inside one of the folders has a label of its own that `labelId` would widen. */
export function narrowerInside(
  { rules, hierarchy }: Draft,
  folders: readonly string[],
  labelId: string,
): (path: string, own: string | null) => boolean {
  const tops = new Map(folders.map((path) => [path, { path, label: rules.labelAt(path) }]))
  return (path, own) => {
    const top = nearestIn(tops, path)!
    return path !== top.path && own !== top.label && (own === null || !hierarchy.isNarrower(labelId, own))
  }
}

/** An update would not follow the rule, although it has the right label, so setting it again ends a doubt. */
function isDoubted(origins: Origins, { path, label, generation }: Rule): boolean {
  const isLater = (at = 0): boolean => at > generation
  return (
    generation === 0 ||
    [...origins.covering(path)].some(
      (source) => source.label !== label && (isLater(source.since) || isLater(source.labelledAt)),
    )
  )
}

/** The files leave their old packs at once: those open with the old label's key, and hold its other files. */
export async function relabelFiles(
  draft: Draft,
  typed: string[],
  name: string,
  { keepNarrower, dryRun }: RelabelOptions = {},
): Promise<RelabelResult> {
  const { rules, hierarchy } = draft
  const label = hierarchy.findLabel(name)
  const paths = outermostPaths(typed.map(cleanPath))
  const named = new Set(typed.map(cleanPath))
  const isNarrower = narrowerInside(draft, paths, label.id)
  const others = chosenIn(draft, typed, (path) => rules.at(path) !== undefined).filter(
    ({ labelId }) => labelId !== label.id,
  )
  const narrower = new Set(
    others.filter(({ entry, labelId }) => !named.has(entry.path) && isNarrower(entry.path, labelId)),
  )
  const changing = others.filter((holder) => !keepNarrower || !narrower.has(holder))
  const result = {
    relabelled: countFiles(changing),
    narrower: [...groupBy(narrower, ({ labelId }) => labelId)].map(([id, list]) => ({
      label: hierarchy.nameOf(id),
      files: countFiles(list),
    })),
  }

  // The owner cannot see a rule that has outlived its files, so it is never widened along with the folder above.
  const hasFiles = (path: string): boolean =>
    draft.labelIds.some((id) => entryAt(draft.entriesOf(id), path) ?? hasBelow(draft.entriesOf(id), path))
  const tops = new Set(paths)
  const inner = rules.within(tops).filter(({ path }) => !tops.has(path))
  const dropped = inner.filter(
    ({ path, label: own }) =>
      named.has(path) || !isNarrower(path, own) || (!keepNarrower && own !== null && hasFiles(path)),
  )
  const origins = new Origins(draft)
  const isSettled = (path: string): boolean =>
    rules.labelAt(path) === label.id && !isDoubted(origins, rules.nearest(path)!)
  const isUnruled = (path: string): boolean =>
    !rules.nearest(path) && entryAt(draft.entriesOf(label.id), path)?.folder === false
  const isDone =
    changing.length === 0 &&
    dropped.every((rule) => rule.label === label.id) &&
    paths.every((path) => isSettled(path) || isUnruled(path))
  if (dryRun || isDone) return result

  const edits = new Edits(draft)
  for (const holder of changing) edits.change(holder, {}, label.id)
  for (const { path } of dropped) rules.drop(path)
  for (const path of paths) rules.set(path, label.id)
  await edits.commit({
    action: 'relabel',
    summary: `${counted(result.relabelled, 'file')} relabelled as ${label.name}`,
  })
  return result
}
