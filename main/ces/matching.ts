/** Bipartite matching of parents to labels below them, straight on the closure's bit sets. */
import { clearBit, hasBit, lowestBit, newBits, setBit } from './bits.ts'
import type { Poset } from './poset.ts'

const NONE = -1

/**
 * Gives as many `parents` as possible one of `children` each, strictly below it, and writes the pairs
 * into `parentOf`. A matched parent stays matched, so earlier parents take precedence. The sets of
 * parents that can be matched form a matroid: in order of falling weight, this finds the heaviest.
 * Returns the number of pairs.
 */
export function matchParents(
  poset: Poset,
  parents: readonly number[],
  children: readonly number[],
  parentOf: Int32Array,
): number {
  const { order, rank } = poset
  const allowed = newBits(poset.size)
  for (const z of children) setBit(allowed, rank[z]!)
  const free = allowed.slice()
  // Ranks strictly below a parent that the search has expanded. What a failed search saw can lie on
  // no later augmenting path, so it stays `dead`.
  const seen = newBits(poset.size)
  const dead = newBits(poset.size)
  // The search's queue: a parent, the child it would give up, and the entry that would take that child.
  const queue: number[] = []
  const givesUp: number[] = []
  const takenBy: number[] = []

  function highestFreeBelow(y: number): number {
    const row = poset.downBits(y)
    const first = rank[y]! >>> 5
    for (let w = first; w < row.length; w++) {
      const word = row[w]! & free[w]! & (w === first ? ~(1 << rank[y]!) : -1)
      if (word !== 0) return order[w * 32 + lowestBit(word)]!
    }
    return NONE
  }

  function expand(entry: number): void {
    const y = queue[entry]!
    const row = poset.downBits(y)
    const first = rank[y]! >>> 5
    for (let w = first; w < row.length; w++) {
      const fresh = row[w]! & ~seen[w]! & (w === first ? ~(1 << rank[y]!) : -1)
      seen[w]! |= fresh
      for (let word = fresh & allowed[w]!; word !== 0; word &= word - 1) {
        const z = order[w * 32 + lowestBit(word)]!
        queue.push(parentOf[z]!)
        givesUp.push(z)
        takenBy.push(entry)
      }
    }
  }

  function augment(start: number): boolean {
    queue.length = givesUp.length = takenBy.length = 0
    queue.push(start)
    givesUp.push(NONE)
    takenBy.push(NONE)
    seen.set(dead)
    for (let entry = 0; entry < queue.length; entry++) {
      // Below an expanded parent, everything has been seen.
      if (hasBit(seen, rank[queue[entry]!]!)) continue
      let z = highestFreeBelow(queue[entry]!)
      if (z === NONE) {
        expand(entry)
        continue
      }
      clearBit(free, rank[z]!)
      for (let step = entry; step !== NONE; step = takenBy[step]!) {
        parentOf[z] = queue[step]!
        z = givesUp[step]!
      }
      return true
    }
    dead.set(seen)
    return false
  }

  let pairs = 0
  for (const y of parents) if (pairs < children.length && augment(y)) pairs++
  return pairs
}

/** The size of the largest antichain, which is the fewest chains that cover the poset (Dilworth). */
export function width(poset: Poset): number {
  return poset.size - matchParents(poset, poset.order, poset.order, new Int32Array(poset.size))
}
