import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { anchors } from '../../../main/ces/forest.ts'
import { width } from '../../../main/ces/matching.ts'
import { mendForest, partition } from '../../../main/ces/partition.ts'
import { buildPoset } from '../../../main/ces/poset.ts'
import { mostSecrets, readership, totalSecrets } from '../../../main/ces/weights.ts'
import { STRATEGIES, type Strategy } from '../../../shared/policy.ts'
import { minimumFlowCost } from './network.ts'
import {
  ascending,
  assertForAll,
  everyForest,
  isChains,
  least,
  literal,
  samples,
  type Sample,
} from './support.ts'

const forestOf = ({ below, holdings }: Sample, strategy: Strategy) =>
  partition(buildPoset(below), holdings, strategy)

/** Tries every forest that keeps the given parents, and expects `forest` to be as good as the best. */
function expectBest(
  sample: Sample,
  strategy: Strategy,
  forest: Int32Array,
  kept: (number | undefined)[] = [],
) {
  const { labels, above, cost, leaves, depths } = literal(sample)
  const choices = labels.map((z) => {
    if (kept[z] !== undefined) return [kept[z]]
    if (strategy === 'all-keys' || above(z).length === 0) return [-1]
    return strategy === 'chain' ? [-1, ...above(z)] : above(z)
  })
  const allowed = everyForest(choices).filter((each) => strategy !== 'chain' || isChains(each))
  const costs = allowed.map(cost)
  const fewest = least(costs)
  const cheapest = allowed.filter((_, i) => costs[i] === fewest)

  expect(cheapest.map(String)).toContain(String(forest))
  if (strategy === 'shallow') {
    const all = cheapest.map(depths)
    expect(depths(forest)).toEqual(labels.map((z) => least(all.map((each) => each[z]))))
  } else {
    expect(leaves(forest)).toBe(least(cheapest.map(leaves)))
  }
}

describe.each(STRATEGIES)('%s', (strategy) => {
  test('is as good as the best that exhaustive search finds', async () => {
    await assertForAll(samples(8, 3), 300, (sample) =>
      expectBest(sample, strategy, forestOf(sample, strategy)),
    )
  })

  test('anchors and their counts follow the definition', async () => {
    await assertForAll(samples(70), 25, (sample) => {
      const poset = buildPoset(sample.below)
      const forest = forestOf(sample, strategy)
      const slow = literal(sample)
      const expected = sample.holdings.map((held) => slow.anchors(forest, held))
      const { readers, groups } = readership(poset, sample.holdings)

      expect(slow.isForest(forest)).toBe(true)
      expect(sample.holdings.map((held) => ascending(anchors(poset, forest, held)))).toEqual(expected)
      expect(totalSecrets(readers, forest)).toBe(expected.flat().length)
      expect(mostSecrets(poset, groups, forest)).toBe(Math.max(0, ...expected.map((list) => list.length)))
    })
  })

  test('mending keeps what is valid and does its best with the rest', async () => {
    const changes = fc.tuple(samples(7, 7), samples(7, 7), fc.subarray([0, 1, 2, 3, 4, 5, 6]))
    const property = fc.property(changes, ([before, after, forgotten]) => {
      // The first change keeps the order and moves the users; the second replaces the order as well.
      for (const sample of [{ below: before.below, holdings: after.holdings }, after]) {
        const previous = [...forestOf(before, strategy)].map((y, z) =>
          forgotten.includes(z) ? undefined : y,
        )
        const { above } = literal(sample)
        const kept = previous.map((y, z) => (y === -1 || above(z).includes(y!) ? y : undefined))
        expectBest(
          sample,
          strategy,
          mendForest(buildPoset(sample.below), sample.holdings, strategy, previous),
          kept,
        )
      }
    })
    await fc.assert(property, { seed: 2016, numRuns: 150 })
  })
})

test('on larger policies, tree has as few leaves as a plain matching to cheapest parents allows', async () => {
  await assertForAll(samples(90, 30), 40, (sample) => {
    const { labels, above, readers, leaves } = literal(sample)
    const counts = labels.map(readers)
    const cheapest = labels.map((z) =>
      above(z).filter((y, _, all) => all.every((other) => counts[other] <= counts[y])),
    )
    const childOf = new Map<number, number>()
    const place = (z: number, tried: Set<number>): boolean =>
      cheapest[z].some(
        (y) =>
          !tried.has(y) &&
          tried.add(y) &&
          (!childOf.has(y) || place(childOf.get(y)!, tried)) &&
          childOf.set(y, z),
      )
    for (const z of labels) place(z, new Set())

    const forest = forestOf(sample, 'tree')
    expect(
      labels.every((z) => (forest[z] === -1 ? cheapest[z].length === 0 : cheapest[z].includes(forest[z]))),
    ).toBe(true)
    expect(leaves(forest)).toBe(labels.length - childOf.size)
  })
})

describe("chain and the paper's network", () => {
  test('the cost is the minimum-cost flow, in exactly w chains, and no user holds more than w secrets', async () => {
    await assertForAll(samples(70), 80, (sample) => {
      const slow = literal(sample)
      const forest = forestOf(sample, 'chain')
      const w = width(buildPoset(sample.below))

      expect(slow.isForest(forest) && isChains(forest)).toBe(true)
      expect(slow.leaves(forest)).toBe(w)
      expect(slow.cost(forest)).toBe(minimumFlowCost(sample, w))
      expect(minimumFlowCost(sample, w - 1)).toBeUndefined()
      expect(sample.holdings.every((held) => slow.anchors(forest, held).length <= w)).toBe(true)
    })
  })

  test('with y ≤ x in place of y < x, the flow undercuts every chain partition', () => {
    const sample = { below: [[1], []], holdings: [[0], [1]] }
    expect(minimumFlowCost(sample, 1)).toBe(2)
    expect(minimumFlowCost(sample, 1, true)).toBe(1)
  })

  test('a chain skips a label when it must', () => {
    // Two labels above a waist and two below: along covers alone it would take three chains.
    const sample = { below: [[2], [2], [3, 4], [], []], holdings: [] }
    expect(literal(sample).leaves(forestOf(sample, 'chain'))).toBe(2)
  })
})
