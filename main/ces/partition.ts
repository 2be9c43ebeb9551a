/** Choosing the forest: optimal trees (Section 4), minimal chains (Section 5), and two variants. */
import type { Strategy } from '../../shared/policy.ts'
import { childCounts, ROOT, type Forest } from './forest.ts'
import { matchParents } from './matching.ts'
import type { Poset } from './poset.ts'
import { readership, type Holdings } from './weights.ts'

/** A label whose parent is still to be chosen. */
const OPEN = -2

/** The same poset and holdings always give the same forest. */
export function partition(poset: Poset, holdings: Holdings, strategy: Strategy): Forest {
  return mendForest(poset, holdings, strategy, [])
}

/**
 * The forest for a changed policy. `previous[z]` is z's old parent, ROOT, or undefined if z is new or
 * its parent is gone. Roots stay roots, and a parent that is still strictly above is kept. The other
 * labels get the best parents that the strategy allows around those.
 */
export function mendForest(
  poset: Poset,
  holdings: Holdings,
  strategy: Strategy,
  previous: readonly (number | undefined)[],
): Forest {
  return chooseForest(poset, readership(poset, holdings).readers, strategy, previous)
}

/** `mendForest` for a caller who already has W, the number of readers of each label. */
export function chooseForest(
  poset: Poset,
  readers: Int32Array,
  strategy: Strategy,
  previous: readonly (number | undefined)[] = [],
): Forest {
  const forest = new Int32Array(poset.size).fill(OPEN)
  previous.forEach((y, z) => {
    if (y === ROOT || (y !== undefined && y !== z && poset.atOrBelow(z, y))) forest[z] = y
  })
  if (strategy === 'chain') linkChains(poset, readers, forest)
  if (strategy === 'tree' || strategy === 'shallow') {
    const best = cheapestParentReaders(poset, readers)
    if (strategy === 'tree') spreadOverParents(poset, readers, best, forest)
    takeShallowestParents(poset, readers, best, forest)
  }
  return forest.map((y) => (y === OPEN ? ROOT : y))
}

function openAndChildless(poset: Poset, forest: Forest): { open: number[]; childless: number[] } {
  const children = childCounts(forest)
  return {
    open: poset.order.filter((z) => forest[z] === OPEN),
    childless: poset.order.filter((y) => children[y] === 0),
  }
}

/**
 * Chains cost the sum of W over their bottoms (Lemma 3), so the labels with most readers are the first
 * to be given a child. Those with none still try, which makes the chains exactly w (Theorem 3).
 */
function linkChains(poset: Poset, readers: Int32Array, forest: Forest): void {
  const { open, childless } = openAndChildless(poset, forest)
  const heaviestFirst = childless.toSorted((a, b) => readers[b]! - readers[a]!)
  matchParents(poset, heaviestFirst, open, forest)
}

/**
 * ω(yz) is least where W(y) is greatest, and some cover attains that (Proposition 3). The cheapest
 * parents of z are then all y > z with W(y) = best[z]. A maximal label gets −1.
 */
function cheapestParentReaders(poset: Poset, readers: Int32Array): Int32Array {
  return readers.map((_, z) => poset.coveredBy(z).reduce((most, y) => Math.max(most, readers[y]!), -1))
}

/**
 * MinLeaf (Corollary 1): a maximum matching of labels to cheapest parents leaves the fewest childless.
 * Parents with different W compete for no label, so each value of W is matched alone.
 */
function spreadOverParents(poset: Poset, readers: Int32Array, best: Int32Array, forest: Forest): void {
  const { open, childless } = openAndChildless(poset, forest)
  const parentsWith = groupBy(childless, readers)
  for (const [count, children] of groupBy(open, best)) {
    matchParents(poset, parentsWith.get(count) ?? [], children, forest)
  }
}

/** Top first, each open label takes the cheapest parent nearest a root, so every depth is least at once. */
function takeShallowestParents(poset: Poset, readers: Int32Array, best: Int32Array, forest: Forest): void {
  const depth = new Int32Array(poset.size)
  // The shallowest label at or above y with as many readers as y: it is as cheap a parent as y is.
  const standIn = new Int32Array(poset.size)
  for (const z of poset.order) {
    let choice = ROOT
    for (const y of poset.coveredBy(z)) {
      if (readers[y] !== best[z]) continue
      if (choice === ROOT || depth[standIn[y]!]! < depth[choice]!) choice = standIn[y]!
    }
    if (forest[z] === OPEN) forest[z] = choice
    if (forest[z] !== ROOT) depth[z] = depth[forest[z]!]! + 1
    standIn[z] = best[z] === readers[z] && depth[choice]! < depth[z]! ? choice : z
  }
}

/** Map.groupBy is missing from Node 20. */
function groupBy(labels: readonly number[], keys: Int32Array): Map<number, number[]> {
  const groups = new Map<number, number[]>()
  for (const x of labels) {
    const group = groups.get(keys[x]!)
    if (group) group.push(x)
    else groups.set(keys[x]!, [x])
  }
  return groups
}
