import { expect, test } from 'vitest'
import { width } from '../../../main/ces/matching.ts'
import { buildPoset, height } from '../../../main/ces/poset.ts'
import { POLICY_LIMITS } from '../../../shared/policy.ts'
import { ascending, assertForAll, literal, refusal, samples, upTo } from './support.ts'

test('closure, Hasse diagram, linear extension and down-sets follow their definitions', async () => {
  await assertForAll(samples(80), 60, (sample) => {
    const poset = buildPoset(sample.below)
    const { labels, above, atOrBelow, mayRead } = literal(sample)
    const parents = labels.map((z) =>
      above(z).filter((y, _, all) => !all.some((m) => m !== y && atOrBelow(m, y))),
    )

    expect(labels.map((z) => labels.filter((y) => y !== z && poset.atOrBelow(z, y)))).toEqual(
      labels.map(above),
    )
    expect(labels.every((x) => poset.atOrBelow(x, x))).toBe(true)
    expect(labels.map((z) => ascending(poset.coveredBy(z)))).toEqual(parents)
    expect(labels.map((x) => ascending(poset.covers(x)))).toEqual(
      labels.map((x) => labels.filter((z) => parents[z].includes(x))),
    )
    expect(ascending(poset.order)).toEqual(labels)
    expect(labels.every((z) => above(z).every((y) => poset.order.indexOf(y) < poset.order.indexOf(z)))).toBe(
      true,
    )
    for (const held of sample.holdings) {
      expect(poset.downSet(held)).toEqual(poset.order.filter((z) => mayRead(held, z)))
      expect(poset.maximalOf(held)).toEqual(
        poset.order.filter((z) => held.includes(z) && !above(z).some((y) => held.includes(y))),
      )
    }
  })
})

test('width is the size of the largest antichain', async () => {
  await assertForAll(samples(14), 200, (sample) => {
    expect(width(buildPoset(sample.below))).toBe(literal(sample).width())
  })
})

test('height counts the edges of the longest path', () => {
  expect(height(buildPoset([[1, 3], [2], [3], [], [3]]))).toBe(3)
  expect(height(buildPoset([]))).toBe(0)
})

test('a cycle is named in order, without the labels that only lead to it or hang from it', () => {
  const names = ['Staff', 'Board', 'Finance', 'People', 'Legal']
  const error = refusal(() => buildPoset([[], [2], [3], [4, 0], [2]], (x) => names[x]))
  expect(error.code).toBe('cycle')
  expect(error.message).toContain('"People" reads "Legal", which reads "Finance", which reads "People"')
  expect(error.message).not.toMatch(/Board|Staff/)
})

test('a label that reads itself is a cycle', () => {
  const error = refusal(() => buildPoset([[1], [1]], (x) => `L${x}`))
  expect(error).toMatchObject({ code: 'cycle', message: expect.stringContaining('"L1" reads itself') })
})

test('a very long cycle gets a short message', () => {
  const error = refusal(() => buildPoset(upTo(10_000).map((x) => [(x + 1) % 10_000])))
  expect(error.message).toContain('9980 more')
  expect(error.message.length).toBeLessThan(600)
})

test('the limits are exact', () => {
  const flat = (n: number) => upTo(n).map(() => [])
  expect(buildPoset(flat(POLICY_LIMITS.labels)).size).toBe(POLICY_LIMITS.labels)
  expect(refusal(() => buildPoset(flat(POLICY_LIMITS.labels + 1))).code).toBe('over-limit')
  expect(refusal(() => buildPoset([Array(POLICY_LIMITS.links + 1).fill(1), []])).code).toBe('over-limit')
})
