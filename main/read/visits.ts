/** What a reader has seen: for each label, the generation at which they last looked at it. */
import type { Seen } from '../keyring/remembered.ts'
import type { Catalog } from './catalogs.ts'
import type { Copy, Snapshot } from './copy.ts'
import { ifPossible } from './home.ts'

/** By tag or else by name, since a rotation changes the one and a rename the other. -1 for a label never seen. */
function markFinder(marks: Seen[]): (catalog: Catalog) => number {
  const byTag = new Map(marks.map((seen) => [seen.tag, seen]))
  const byName = new Map(marks.map((seen) => [seen.name, seen]))
  return ({ tag, head }) => (byTag.get(tag) ?? byName.get(head.name))?.generation ?? -1
}

/** What has been seen so far is no longer new. */
export function beginVisit({ home: { keyring }, vaultId }: Copy): void {
  const visits = keyring.get('visits', vaultId)
  if (visits) ifPossible(() => keyring.put('visits', vaultId, { now: visits.now, before: visits.now }))
}

/**
 * Notes this look. Returns by tag the generation after which a file is new, or nothing on a first visit.
 * A label that is closed today keeps its mark, and an older copy moves none back.
 */
export function noteLook(
  { home: { keyring }, vaultId }: Copy,
  { root, catalogs }: Snapshot,
): Map<string, number> | undefined {
  const { now = [], before } = keyring.get('visits', vaultId) ?? {}
  const [latest, earlier] = [markFinder(now), markFinder(before ?? [])]
  if (catalogs.all.some((catalog) => latest(catalog) < root.generation)) {
    const open = catalogs.all.map((catalog) => ({
      tag: catalog.tag,
      name: catalog.head.name,
      generation: Math.max(root.generation, latest(catalog)),
    }))
    const [tags, names] = [new Set(open.map(({ tag }) => tag)), new Set(open.map(({ name }) => name))]
    const closed = now.filter(({ tag, name }) => !tags.has(tag) && !names.has(name))
    ifPossible(() => keyring.put('visits', vaultId, { now: [...open, ...closed], before }))
  }
  return before && new Map(catalogs.all.map((catalog) => [catalog.tag, earlier(catalog)]))
}
