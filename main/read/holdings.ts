/** All that an owner's root holds, in a form that needs none of its keys: for taking files into another root. */
import type { Entry } from '../format/entry.ts'
import type { Version } from '../format/history.ts'
import type { Loss, Rule } from '../format/owner-state.ts'
import type { Reading } from './access.ts'
import { withOwnKeys } from './catalogs.ts'
import type { Copy, View } from './copy.ts'
import { historyPages } from './history.ts'
import { rulesOf } from './rules.ts'

/** A stretch of a label's paths. */
export type Gap = Extract<Loss, { from: string }>

export interface Holdings {
  /** Each pack carries its own key. */
  entries: { entry: Entry; labelId: string }[]
  versions: Version[]
  rules: Rule[]
  /** What the heads and pages that cannot be read would list. `object` is the first twin's id. */
  gaps: (Gap & { object: string })[]
}

export function isInGap(gaps: readonly Loss[], labelId: string | undefined, path: string): boolean {
  return gaps.some(
    (gap) =>
      'from' in gap && gap.label === labelId && gap.from <= path && (gap.to === undefined || path < gap.to),
  )
}

/** After the view's pages have been read. */
export function gapsOf({ root, catalogs, owner }: View): Holdings['gaps'] {
  const heads = new Map(catalogs.all.map(({ tag, head }) => [tag, head]))
  return owner!.state.labels.flatMap(({ id: label, tag }) => {
    const pages = heads.get(tag)?.pages
    if (!pages) return [{ label, from: '', object: root.catalogs.get(tag)?.[0] ?? '' }]
    return pages.flatMap(({ twins: [object], firstPath: from }, at) =>
      catalogs.lost.has(object) ? [{ label, from, to: pages[at + 1]?.firstPath, object }] : [],
    )
  })
}

export async function holdingsOf(copy: Copy, work: Reading, view: View): Promise<Holdings> {
  const { state, keys } = view.owner!
  const labelIds = new Map(state.labels.map(({ tag, id }) => [tag, id]))
  const entries = (await view.catalogs.pages(work)).flatMap(({ catalog, entries: list }) =>
    withOwnKeys(list, catalog.key, copy.vaultId).map((entry) => ({
      entry,
      labelId: labelIds.get(catalog.tag)!,
    })),
  )
  const versions = (await historyPages(copy, work, view)).flatMap(({ items }) =>
    withOwnKeys(items, keys.historyKey, copy.vaultId),
  )
  return { entries, versions, rules: (await rulesOf(copy, work, view)).all(), gaps: gapsOf(view) }
}
