/** Which labels get new tags. */
import { ROOT } from '../ces/forest.ts'
import type { Hierarchy } from '../read/hierarchy.ts'

/**
 * The given labels and all below them in the forest. A descendant's secret derives from its ancestor's,
 * so whoever held the old one must find the descendant under a new tag, with its packs re-encrypted, too.
 */
export function withDescendants(hierarchy: Hierarchy, labelIds: ReadonlySet<string>): Set<string> {
  const { labels, forest, compiled } = hierarchy
  const all = new Set<string>()
  for (const z of compiled.poset.order) {
    const parent = forest[z]!
    if (labelIds.has(labels[z]!.id) || (parent !== ROOT && all.has(labels[parent]!.id)))
      all.add(labels[z]!.id)
  }
  return all
}
