/** Who reads what, and the paper's weights γ, ω and Ω (Section 4), for users with any number of labels. */
import { childCounts, ROOT, type Forest } from './forest.ts'
import type { Poset } from './poset.ts'

/** Each user's labels. */
export type Holdings = readonly (readonly number[])[]

/** Users who read exactly the same labels. */
export interface Group {
  /** Their labels, without those that another implies. */
  readonly held: readonly number[]
  users: number
}

export interface Readership {
  readonly groups: readonly Group[]
  /** Each user's index in `groups`. */
  readonly groupOf: readonly number[]
  /** W: how many users can read each label. It never falls on the way down. */
  readonly readers: Int32Array
}

export function readership(poset: Poset, holdings: Holdings): Readership {
  const groups: Group[] = []
  const indexOf = new Map<string, number>()
  const groupOf = holdings.map((labels) => {
    const held = labels.length > 1 ? poset.maximalOf(labels) : labels
    const key = held.join()
    let index = indexOf.get(key)
    if (index === undefined) indexOf.set(key, (index = groups.push({ held, users: 0 }) - 1))
    groups[index]!.users++
    return index
  })
  return { groups, groupOf, readers: countReaders(poset, groups) }
}

/** γ(yz): the labels that reach z but not y. */
export function gamma(poset: Poset, y: number, z: number): number[] {
  return poset.order.filter((x) => poset.atOrBelow(z, x) && !poset.atOrBelow(y, x))
}

/** ω(yz) for y > z: how many users need s(z) if y is its parent. Whoever reads y reads z. */
export function edgeWeight(readers: Int32Array, y: number, z: number): number {
  return readers[z]! - readers[y]!
}

/** Ω(z): how many users are given s(z). */
export function labelWeight(readers: Int32Array, forest: Forest, z: number): number {
  return forest[z] === ROOT ? readers[z]! : edgeWeight(readers, forest[z]!, z)
}

/** The secrets handed out in all: the sum of Ω (Theorem 2). */
export function totalSecrets(readers: Int32Array, forest: Forest): number {
  return forest.reduce((sum, _, z) => sum + labelWeight(readers, forest, z), 0)
}

/**
 * The most anchors that any user has. The children of a readable label are readable and are not
 * anchors, so a user's count is the sum of 1 − children over all they read, with no need to list them.
 */
export function mostSecrets(poset: Poset, groups: readonly Group[], forest: Forest): number {
  const children = childCounts(forest)
  const sums = byteTable(poset)
  for (let at = 0; at < poset.size; at++) {
    const [base, bit, value] = [(at >>> 3) * 256, 1 << (at & 7), 1 - children[poset.order[at]!]!]
    for (let byte = 0; byte < bit; byte++) sums[base + bit + byte] = sums[base + byte]! + value
  }
  let most = 0
  for (const { held } of groups) most = Math.max(most, sumOver(poset.unionBits(held), sums))
  return most
}

/** One entry for each value of each byte of a set of ranks, so that a pass takes eight labels at a time. */
function byteTable(poset: Poset): Int32Array {
  return new Int32Array(Math.ceil(poset.size / 32) * 1024)
}

function sumOver(bits: Int32Array, table: Int32Array): number {
  let sum = 0
  for (let w = 0; w < bits.length; w++) {
    for (let word = bits[w]!, base = w * 1024; word !== 0; word >>>= 8, base += 256) {
      sum += table[base + (word & 255)]!
    }
  }
  return sum
}

function tallyOver(bits: Int32Array, table: Int32Array, amount: number): void {
  for (let w = 0; w < bits.length; w++) {
    for (let word = bits[w]!, base = w * 1024; word !== 0; word >>>= 8, base += 256) {
      table[base + (word & 255)]! += amount
    }
  }
}

function countReaders(poset: Poset, groups: readonly Group[]): Int32Array {
  const tally = byteTable(poset)
  for (const { held, users } of groups) tallyOver(poset.unionBits(held), tally, users)
  const readers = new Int32Array(poset.size)
  poset.order.forEach((z, at) => {
    const [base, bit] = [(at >>> 3) * 256, 1 << (at & 7)]
    for (let byte = bit; byte < 256; byte = (byte + 1) | bit) readers[z]! += tally[base + byte]!
  })
  return readers
}
