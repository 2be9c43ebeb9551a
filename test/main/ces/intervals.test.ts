import { describe, expect, test } from 'vitest'
import { width } from '../../../main/ces/matching.ts'
import { partition } from '../../../main/ces/partition.ts'
import { edgeWeight, gamma, labelWeight, readership, totalSecrets } from '../../../main/ces/weights.ts'
import { compilePolicy } from '../../../main/plan/compile.ts'
import { intervalsPolicy } from '../../../shared/templates.ts'

describe("the paper's figure of I(5)", () => {
  const { policy, poset, holdings } = compilePolicy(intervalsPolicy(5))
  const { readers } = readership(poset, holdings)
  const names = policy.labels.map(({ name }) => name)
  const forest = partition(poset, holdings, 'tree')

  // From the top row down, and left to right.
  const EDGE_WEIGHTS = {
    '1-5': { '1-4': 1, '2-5': 1 },
    '1-4': { '1-3': 1, '2-4': 2 },
    '2-5': { '2-4': 2, '3-5': 1 },
    '1-3': { '1-2': 1, '2-3': 3 },
    '2-4': { '2-3': 2, '3-4': 2 },
    '3-5': { '3-4': 3, '4-5': 1 },
    '1-2': { 1: 1, 2: 4 },
    '2-3': { 2: 2, 3: 3 },
    '3-4': { 3: 3, 4: 2 },
    '4-5': { 4: 4, 5: 1 },
  }
  const LABEL_WEIGHTS = [[1], [1, 1], [1, 2, 1], [1, 2, 2, 1], [1, 2, 3, 2, 1]].flat()

  test.each([
    ['|γ|', (y: number, z: number) => gamma(poset, y, z).length],
    ['ω', (y: number, z: number) => edgeWeight(readers, y, z)],
  ])('%s of every edge', (_, weight) => {
    const rows = poset.order
      .filter((y) => poset.covers(y).length > 0)
      .map((y) => [names[y], Object.fromEntries(poset.covers(y).map((z) => [names[z], weight(y, z)]))])
    expect(Object.fromEntries(rows)).toEqual(EDGE_WEIGHTS)
  })

  test('Ω of every label', () => {
    expect(names.map((_, z) => labelWeight(readers, forest, z))).toEqual(LABEL_WEIGHTS)
  })

  test('22 secrets in all', () => {
    expect(totalSecrets(readers, forest)).toBe(22)
  })
})

test('the closed forms hold for n up to 40', () => {
  for (let n = 1; n <= 40; n++) {
    const { poset, holdings } = compilePolicy(intervalsPolicy(n))
    const { readers } = readership(poset, holdings)
    const m = Math.ceil(n / 2)
    const tree = (m * (m + 1) * (n % 2 === 1 ? 4 * m - 1 : 4 * m + 5)) / 6
    expect(totalSecrets(readers, partition(poset, holdings, 'tree'))).toBe(tree)
    expect(totalSecrets(readers, partition(poset, holdings, 'shallow'))).toBe(tree)
    expect(totalSecrets(readers, partition(poset, holdings, 'chain'))).toBe((n * (n + 1) * (n + 2)) / 6)
    expect(width(poset)).toBe(n)
  }
})
