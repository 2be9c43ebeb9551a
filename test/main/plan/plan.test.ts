import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { compilePolicy } from '../../../main/plan/compile.ts'
import { describeForest, forestCost, planPolicy } from '../../../main/plan/plan.ts'
import { POLICY_LIMITS, STRATEGIES, type Policy } from '../../../shared/policy.ts'
import { intervalsPolicy, levelsPolicy } from '../../../shared/templates.ts'
import { refusal, upTo } from '../ces/support.ts'

const CASES = JSON.parse(readFileSync(new URL('../../fixtures/plans.json', import.meta.url), 'utf8'))

const OFFICE: Policy = {
  labels: [
    { name: 'Board', reads: ['Finance', 'People', 'Staff'] },
    { name: 'Finance', reads: ['Staff'] },
    { name: 'People', reads: ['Staff'] },
    { name: 'Staff', reads: [] },
  ],
  users: [
    { name: 'chair', labels: ['Board', 'Staff'] },
    { name: 'payroll', labels: ['Finance', 'People'] },
    { name: 'recruiter', labels: ['People'] },
    { name: 'visitor', labels: [] },
  ],
}

test('there are 42 solved cases', () => {
  expect(CASES).toHaveLength(42)
})

test.each(upTo(CASES.length))('solved case %i', (i) => {
  const { policy, expected } = CASES[i]
  const plans = STRATEGIES.map((strategy) => planPolicy(policy, { strategy }))
  const [tree, shallow, chain, allKeys] = plans
  expect({
    width: tree.width,
    treeSecrets: tree.totalSecrets,
    treeLeaves: tree.leaves,
    shallowDepth: shallow.maxDerivationSteps,
    chainSecrets: chain.totalSecrets,
    allKeysSecrets: allKeys.totalSecrets,
  }).toEqual(expected)
  expect(shallow.totalSecrets).toBe(expected.treeSecrets)
  expect(chain.leaves).toBe(expected.width)
  plans.forEach((plan, row) => {
    const counts = Object.values(plan.secrets).map((list) => list.length)
    expect(Object.values(plan.secrets).flat()).toHaveLength(plan.totalSecrets)
    expect(Math.max(0, ...counts)).toBe(plan.maxSecretsPerUser)
    expect(plan).toMatchObject(tree.comparison[row])
  })
})

test('a small office, in full', () => {
  const { comparison, ...plan } = planPolicy(OFFICE)
  expect(plan).toEqual({
    strategy: 'tree',
    totalSecrets: 4,
    maxSecretsPerUser: 2,
    maxDerivationSteps: 2,
    publicItems: 0,
    width: 2,
    leaves: 2,
    parents: { Board: null, Finance: 'Board', People: 'Board', Staff: 'People' },
    secrets: { chair: ['Board'], payroll: ['Finance', 'People'], recruiter: ['People'], visitor: [] },
  })
  expect(comparison.map(Object.values)).toEqual([
    ['tree', 4, 2, 2, 0],
    ['shallow', 4, 2, 2, 0],
    ['chain', 5, 2, expect.any(Number), 0],
    ['all-keys', 9, 4, 0, 0],
    ['single-step', 4, 2, 1, 5],
    ['multi-step', 4, 2, 2, 4],
  ])
})

test('a drifted forest is costed as it is, beside the optimum', () => {
  const compiled = compilePolicy(OFFICE)
  const drifted = Int32Array.of(-1, 0, 0, 0)
  const plan = describeForest(compiled, drifted, 'tree')
  expect(forestCost(compiled, drifted)).toEqual({ totalSecrets: 6, maxSecretsPerUser: 3 })
  expect(plan).toMatchObject({
    totalSecrets: 6,
    maxSecretsPerUser: 3,
    maxDerivationSteps: 1,
    leaves: 3,
    width: 2,
  })
  expect(plan.secrets.recruiter).toEqual(['People', 'Staff'])
  expect(plan.comparison[0]).toMatchObject({ strategy: 'tree', totalSecrets: 4 })
})

test.each(STRATEGIES)('%s plans an empty policy', (strategy) => {
  const plan = planPolicy({ labels: [], users: [] }, { strategy })
  expect(plan).toMatchObject({
    width: 0,
    leaves: 0,
    totalSecrets: 0,
    maxSecretsPerUser: 0,
    maxDerivationSteps: 0,
  })
})

test('names that JavaScript objects treat specially are plain keys', () => {
  const { parents, secrets } = planPolicy(levelsPolicy(['constructor', '__proto__', 'toString']))
  expect(JSON.stringify(parents)).toBe(
    '{"constructor":null,"__proto__":"constructor","toString":"__proto__"}',
  )
  expect(Object.entries(structuredClone(secrets))[1]).toEqual(['__proto__', ['__proto__']])
})

describe('large policies', () => {
  test('I(100)', () => {
    const [tree, , chain] = planPolicy(intervalsPolicy(100)).comparison
    expect([tree.totalSecrets, chain.totalSecrets, chain.maxSecretsPerUser]).toEqual([87_125, 171_700, 100])
  })

  test('a chain of 10,000 labels', () => {
    expect(planPolicy(levelsPolicy(10_000))).toMatchObject({
      width: 1,
      totalSecrets: 10_000,
      maxDerivationSteps: 9_999,
    })
  })
})

describe('refusals', () => {
  const [board, ...rest] = OFFICE.labels
  const crowd = (count: number, labels: string[]) => upTo(count).map((i) => ({ name: `u${i}`, labels }))

  test.each([
    ['unknown-label', /"Board" reads "Legal"/, { labels: [{ ...board, reads: ['Legal'] }, ...rest] }],
    ['unknown-label', /"clerk" holds "toString"/, { users: [{ name: 'clerk', labels: ['toString'] }] }],
    ['bad-input', /Two labels are named "Board"/, { labels: [board, board, ...rest] }],
    ['bad-input', /Two users are named "chair"/, { users: [OFFICE.users[0], OFFICE.users[0]] }],
    [
      'cycle',
      /"Board" reads "Staff"/,
      {
        labels: [
          { ...board, reads: ['Staff'] },
          { name: 'Staff', reads: ['Board'] },
        ],
        users: [],
      },
    ],
    ['over-limit', /200,001 users/, { users: crowd(POLICY_LIMITS.users + 1, []) }],
    ['over-limit', /2,001,000 assignments/, { users: crowd(2001, Array(1000).fill('Staff')) }],
  ])('%s: %s', (code, message, change) => {
    expect(refusal(() => planPolicy({ ...OFFICE, ...change }))).toMatchObject({
      code,
      message: expect.stringMatching(message),
    })
  })

  test('a plan with too many secrets to list names the way out', () => {
    const policy = { ...levelsPolicy(1000), users: crowd(20_001, ['Level 1000']) }
    const error = refusal(() => planPolicy(policy, { strategy: 'all-keys' }))
    expect(error).toMatchObject({ code: 'over-limit', message: expect.stringMatching(/20,001,000 .* tree/) })
  })
})
