/** What a vault's objects folder really holds, as against what its root names. */

export interface Inventory {
  /** Id to file size, for objects under their proper names. */
  objects: Map<string, number>
  /** Conflicted copies: files with an object's id in another name. */
  copies: { id: string; file: string; size: number }[]
  /** Temporary files of a write that is under way or was interrupted. */
  unfinished: string[]
}

/** Named objects that are absent or short, with no conflicted copy to stand in. */
export function missingObjects(named: ReadonlyMap<string, number>, inventory: Inventory): string[] {
  const standIns = new Set(
    inventory.copies.filter((copy) => copy.size === named.get(copy.id)).map((c) => c.id),
  )
  const missing: string[] = []
  for (const [id, size] of named) {
    if ((inventory.objects.get(id) ?? 0) < size && !standIns.has(id)) missing.push(id)
  }
  return missing
}
