/** The rules that a vault of format 1 would have had, judging by its files. */
import type { Source } from '../../shared/files.ts'
import { folderOf, nearestIn } from '../../shared/paths.ts'
import type { Rule } from '../format/owner-state.ts'
import type { Page } from './catalogs.ts'
import type { Hierarchy } from './hierarchy.ts'

/** The ids of the labels at or below each folder. */
function labelsByFolder(
  items: { path: string; folder: boolean; labelId: string }[],
): Map<string, Set<string>> {
  const folders = new Map<string, Set<string>>()
  for (const { path, folder, labelId } of items) {
    for (let above = folder ? path : folderOf(path); above !== ''; above = folderOf(above)) {
      const labels = folders.get(above) ?? new Set()
      if (labels.has(labelId)) break
      folders.set(above, labels.add(labelId))
    }
  }
  return folders
}

/** A source's `label` is an id. A folder gets a rule where none of its files has the label of the one above. */
export function inferRules(hierarchy: Hierarchy, pages: readonly Page[], sources: readonly Source[]): Rule[] {
  const idOfTag = new Map(hierarchy.labels.map(({ tag, id }) => [tag, id]))
  const items = pages.flatMap(({ catalog, entries }) =>
    entries.map(({ path, folder }) => ({ path, folder, labelId: idOfTag.get(catalog.tag)! })),
  )
  const sourceLabels = new Map(sources.map(({ path, label }) => [path, label]))
  const rules = new Map<string, Rule>()
  const set = (path: string, label: string | null, by: Rule['by'] = 'owner'): unknown =>
    rules.set(path, { path, label, by, generation: 0 })

  const folders = labelsByFolder(items)
  for (const path of [...folders.keys()].sort()) {
    const labels = [...folders.get(path)!]
    const [added, above] = [sourceLabels.get(path), nearestIn(rules, path)]
    if (added !== undefined && labels.includes(added)) set(path, added, 'add')
    else if (added !== undefined || !(above?.label && labels.includes(above.label))) {
      const widest = labels.find((label) => labels.every((other) => hierarchy.isNarrower(other, label)))
      // A folder that only gathers others, each with a label of its own, needs none.
      if (labels.length === 1 || above?.label || added !== undefined) set(path, widest ?? null)
    }
  }
  for (const { path, folder, labelId } of items) {
    if (folder || sourceLabels.get(path) === labelId) continue
    const above = nearestIn(rules, path)
    if (above ? above.label !== labelId : sourceLabels.has(path)) set(path, labelId)
  }
  return [...rules.values()]
}
