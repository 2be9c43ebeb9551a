/** The order on labels: linear extension, closure and Hasse diagram. Labels are the numbers 0 to size − 1. */
import { KeygroveError } from '../../shared/errors.ts'
import { checkLimit, POLICY_LIMITS } from '../../shared/policy.ts'
import { addAll, hasBit, lowestBit, newBits, setBit, type Bits } from './bits.ts'

type Relation = readonly (readonly number[])[]

export interface Poset {
  readonly size: number
  /** A linear extension, top first. */
  readonly order: readonly number[]
  /** Each label's position in `order`. */
  readonly rank: Int32Array
  /** The labels directly below x: the Hasse diagram. */
  covers(x: number): readonly number[]
  /** The labels directly above x. */
  coveredBy(x: number): readonly number[]
  /** Whether whoever reads x also reads y. */
  atOrBelow(y: number, x: number): boolean
  /** Every label at or below one of xs, top first. */
  downSet(xs: readonly number[]): number[]
  /** The ranks of the labels at or below x. Read-only; it ends at its last word that is not zero. */
  downBits(x: number): Bits
  /** The ranks of `downSet(xs)`, at full length. The next call overwrites the result. */
  unionBits(xs: readonly number[]): Bits
  /** Those of xs that are below no other, top first and once each. */
  maximalOf(xs: readonly number[]): number[]
}

const CYCLE_NAMES_SHOWN = 20

/** `below[x]` lists labels below x, directly or not, in any order and with any repeats. */
export function buildPoset(below: Relation, nameOf: (x: number) => string = String): Poset {
  const size = below.length
  checkLimit(size, POLICY_LIMITS.labels, 'labels')
  checkLimit(countLinks(below), POLICY_LIMITS.links, 'links between labels')
  const order = linearExtension(below, nameOf)
  const rank = new Int32Array(size)
  order.forEach((x, position) => (rank[x] = position))

  const rows = Array.from<Bits>({ length: size })
  const union = newBits(size)

  // Taken top first, a label is either in the union already or below none of the others.
  function maximalOf(xs: readonly number[]): number[] {
    union.fill(0)
    const maximal: number[] = []
    for (const x of xs.toSorted((a, b) => rank[a]! - rank[b]!)) {
      if (hasBit(union, rank[x]!)) continue
      maximal.push(x)
      addAll(union, rows[x]!, rank[x]!)
    }
    return maximal
  }

  function unionBits(xs: readonly number[]): Bits {
    union.fill(0)
    for (const x of xs) if (!hasBit(union, rank[x]!)) addAll(union, rows[x]!, rank[x]!)
    return union
  }

  const covers = Array.from<number[]>({ length: size })
  for (const x of order.toReversed()) {
    covers[x] = maximalOf(below[x]!)
    setBit(union, rank[x]!)
    let end = union.length
    while (union[end - 1] === 0) end--
    rows[x] = union.slice(0, end)
  }
  const coveredBy = Array.from({ length: size }, (): number[] => [])
  for (const x of order) for (const y of covers[x]!) coveredBy[y]!.push(x)

  return {
    size,
    order,
    rank,
    maximalOf,
    unionBits,
    covers: (x) => covers[x]!,
    coveredBy: (x) => coveredBy[x]!,
    downBits: (x) => rows[x]!,
    atOrBelow: (y, x) => rank[y]! >>> 5 < rows[x]!.length && hasBit(rows[x]!, rank[y]!),
    downSet(xs) {
      const bits = unionBits(xs)
      const labels: number[] = []
      for (let w = 0; w < bits.length; w++) {
        for (let word = bits[w]!; word !== 0; word &= word - 1) labels.push(order[w * 32 + lowestBit(word)]!)
      }
      return labels
    },
  }
}

/** The number of edges on the longest path of the Hasse diagram. */
export function height(poset: Poset): number {
  const depth = new Int32Array(poset.size)
  for (const x of poset.order) for (const y of poset.covers(x)) depth[y] = Math.max(depth[y]!, depth[x]! + 1)
  return depth.reduce((a, b) => Math.max(a, b), 0)
}

export function countLinks(relation: Relation): number {
  return relation.reduce((sum, list) => sum + list.length, 0)
}

/** Level by level from the top, which keeps a label's rank near the ranks of those it covers. */
function linearExtension(below: Relation, nameOf: (x: number) => string): number[] {
  const waiting = new Int32Array(below.length)
  for (const list of below) {
    for (const y of list) {
      if (waiting[y] === undefined) throw new RangeError(`There is no label number ${y}.`)
      waiting[y]++
    }
  }
  const order = [...below.keys()].filter((x) => waiting[x] === 0)
  for (let i = 0; i < order.length; i++) {
    for (const y of below[order[i]!]!) if (--waiting[y]! === 0) order.push(y)
  }
  if (order.length < below.length) throw cycleError(findCycle(below, waiting), nameOf)
  return order
}

/** Every label still waiting has a waiting label above it, so a walk upward must come round. */
function findCycle(below: Relation, waiting: Int32Array): number[] {
  const above = new Int32Array(below.length)
  below.forEach((list, x) => {
    if (waiting[x]! > 0) for (const y of list) above[y] = x
  })
  const walked = new Set<number>()
  let x = waiting.findIndex((count) => count > 0)
  for (; !walked.has(x); x = above[x]!) walked.add(x)
  const path = [...walked]
  return [x, ...path.slice(path.indexOf(x) + 1).toReversed()]
}

function cycleError(cycle: readonly number[], nameOf: (x: number) => string): KeygroveError {
  const [first, ...rest] = cycle.slice(0, CYCLE_NAMES_SHOWN).map((x) => `"${nameOf(x)}"`)
  if (cycle.length === 1) {
    return new KeygroveError('cycle', `The label ${first} reads itself, which is a cycle; remove that link.`)
  }
  const hidden = cycle.length - CYCLE_NAMES_SHOWN
  const closing = hidden > 0 ? `and so on through ${hidden} more back to ${first}` : `which reads ${first}`
  return new KeygroveError(
    'cycle',
    `The labels form a cycle: ${first} reads ${rest.join(', which reads ')}, ${closing}; remove one of these links.`,
  )
}
