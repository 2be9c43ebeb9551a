/** A derivation forest over a poset, and the anchors that it gives each user. */
import { hasBit, lowestBit } from './bits.ts'
import type { Poset } from './poset.ts'

/** Each label's parent, which is any label strictly above it, or ROOT. */
export type Forest = Int32Array

export const ROOT = -1

/**
 * φ: the labels whose secrets go to a user who holds `held`, top first. They are the readable labels
 * whose parent is absent or not readable (Lemma 2), and no smaller set will do (Lemma 1).
 */
export function anchors(poset: Poset, forest: Forest, held: readonly number[]): number[] {
  const { order, rank } = poset
  const readable = poset.unionBits(held)
  const found: number[] = []
  for (let w = 0; w < readable.length; w++) {
    for (let word = readable[w]!; word !== 0; word &= word - 1) {
      const z = order[w * 32 + lowestBit(word)]!
      const parent = forest[z]!
      if (parent === ROOT || !hasBit(readable, rank[parent]!)) found.push(z)
    }
  }
  return found
}

export function childCounts(forest: Forest): Int32Array {
  const counts = new Int32Array(forest.length)
  for (const parent of forest) if (parent >= 0) counts[parent]!++
  return counts
}

export function countLeaves(forest: Forest): number {
  return childCounts(forest).filter((count) => count === 0).length
}

/** The number of edges on the longest path from a root. */
export function forestDepth(poset: Poset, forest: Forest): number {
  const depth = new Int32Array(poset.size)
  for (const z of poset.order) if (forest[z] !== ROOT) depth[z] = depth[forest[z]!]! + 1
  return depth.reduce((a, b) => Math.max(a, b), 0)
}
