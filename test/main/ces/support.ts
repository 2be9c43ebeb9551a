/** Random policies, and the paper's definitions written out slowly, sharing no code with main/ces. */
import * as fc from 'fast-check'
import { KeygroveError } from '../../../shared/errors.ts'

export interface Sample {
  below: number[][]
  holdings: number[][]
}

export const upTo = (n: number) => Array.from({ length: n }, (_, i) => i)
export const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0)
export const ascending = (numbers: readonly number[]) => numbers.toSorted((a, b) => a - b)
export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex')

export function refusal(action: () => unknown): KeygroveError {
  try {
    action()
  } catch (error) {
    if (error instanceof KeygroveError) return error
    throw error
  }
  throw new Error('Nothing was refused.')
}

/**
 * Shuffled numbering, redundant and repeated links, several maximal labels, labels that nobody holds,
 * and users with no label or several.
 */
export function samples(maxLabels: number, minLabels = 1): fc.Arbitrary<Sample> {
  return fc.integer({ min: minLabels, max: maxLabels }).chain((n) => {
    const label = fc.noBias(fc.nat(n - 1))
    return fc
      .record({
        numbering: fc.shuffledSubarray(upTo(n), { minLength: n }),
        pairs: fc.noBias(fc.array(fc.tuple(label, label), { maxLength: 3 * n, size: 'max' })),
        holdings: fc.array(fc.array(label, { maxLength: 3 }), { maxLength: 2 * n, size: 'max' }),
      })
      .map(({ numbering, pairs, holdings }) => {
        const below = upTo(n).map((): number[] => [])
        for (const [a, b] of pairs)
          if (a !== b) below[numbering[Math.min(a, b)]].push(numbering[Math.max(a, b)])
        return { below, holdings }
      })
  })
}

export function assertForAll(
  arbitrary: fc.Arbitrary<Sample>,
  numRuns: number,
  body: (sample: Sample) => void,
) {
  return fc.assert(fc.property(arbitrary, body), { seed: 2016, numRuns })
}

export function literal({ below, holdings }: Sample) {
  const labels = upTo(below.length)
  const down = labels.map((x) => {
    const reached = new Set([x])
    for (const y of reached) for (const z of below[y]) reached.add(z)
    return reached
  })
  const atOrBelow = (y: number, x: number) => down[x].has(y)
  const mayRead = (held: readonly number[], z: number) => held.some((x) => atOrBelow(z, x))
  const above = (z: number) => labels.filter((y) => y !== z && atOrBelow(z, y))

  const ancestry = (forest: ArrayLike<number>, z: number): number[] =>
    z === -1 ? [] : [...ancestry(forest, forest[z]), z]

  /** For each readable z, the greatest readable label on its path in the forest. */
  function anchors(forest: ArrayLike<number>, held: readonly number[]) {
    const readable = labels.filter((z) => mayRead(held, z))
    return ascending([...new Set(readable.map((z) => ancestry(forest, z).find((y) => mayRead(held, y))!))])
  }

  return {
    labels,
    atOrBelow,
    mayRead,
    above,
    ancestry,
    anchors,
    readers: (z: number) => holdings.filter((held) => mayRead(held, z)).length,
    cost: (forest: ArrayLike<number>) => sum(holdings.map((held) => anchors(forest, held).length)),
    leaves: (forest: ArrayLike<number>) => labels.filter((y) => !Array.from(forest).includes(y)).length,
    depths: (forest: ArrayLike<number>) => labels.map((z) => ancestry(forest, z).length - 1),
    isForest: (forest: ArrayLike<number>) =>
      labels.every((z) => forest[z] === -1 || above(z).includes(forest[z])),
    width: () => largestAntichain(labels, atOrBelow),
  }
}

function largestAntichain(labels: number[], atOrBelow: (y: number, x: number) => boolean): number {
  if (labels.length === 0) return 0
  const [x, ...rest] = labels
  const apart = rest.filter((y) => !atOrBelow(x, y) && !atOrBelow(y, x))
  return Math.max(largestAntichain(rest, atOrBelow), 1 + largestAntichain(apart, atOrBelow))
}

/** Every way to take one of each label's choices of parent. */
export function everyForest(choices: number[][]): number[][] {
  return choices.reduce<number[][]>(
    (starts, options) => starts.flatMap((start) => options.map((y) => [...start, y])),
    [[]],
  )
}

export function isChains(forest: ArrayLike<number>) {
  const parents = Array.from(forest).filter((y) => y !== -1)
  return new Set(parents).size === parents.length
}

export const least = (numbers: number[]) => numbers.reduce((a, b) => Math.min(a, b))
