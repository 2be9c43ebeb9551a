import { expect, test } from 'vitest'
import { compilePolicy } from '../../main/plan/compile.ts'
import { planPolicy } from '../../main/plan/plan.ts'
import type { Policy } from '../../shared/policy.ts'
import {
  clientsPolicy,
  compartmentsPolicy,
  departmentsPolicy,
  intervalsPolicy,
  levelsPolicy,
  TEMPLATES,
} from '../../shared/templates.ts'
import { refusal } from '../main/ces/support.ts'

function readableFrom(policy: Policy, label: string) {
  const names = policy.labels.map(({ name }) => name)
  return compilePolicy(policy)
    .poset.downSet([names.indexOf(label)])
    .map((z) => names[z])
    .toSorted()
}

test.each(TEMPLATES)('$id plans with its defaults, and heeds each field', (template) => {
  const policy = template.build()
  expect(Object.keys(planPolicy(policy).secrets)).toEqual(policy.labels.map(({ name }) => name))
  expect(template.build({ users: false })).toEqual({ labels: policy.labels, users: [] })
  for (const { id, defaults } of template.fields) {
    expect(template.build({ [id]: defaults })).toEqual(policy)
    expect(template.build({ [id]: defaults.length + 1 }).labels.length).toBeGreaterThan(policy.labels.length)
  }
})

test('a level reads those below it', () => {
  expect(readableFrom(levelsPolicy(4), 'Level 3')).toEqual(['Level 1', 'Level 2', 'Level 3'])
})

test('a department reads only itself and staff', () => {
  const policy = departmentsPolicy([' Sales ', 'Legal'])
  expect(readableFrom(policy, 'Sales')).toEqual(['Sales', 'Staff'])
  expect(readableFrom(policy, 'Board')).toHaveLength(4)
})

test('a compartment label reads lower levels and subsets', () => {
  const policy = compartmentsPolicy(['High', 'Mid', 'Low'], 3)
  expect(policy.labels).toHaveLength(24)
  expect(readableFrom(policy, 'Mid (A + C)')).toEqual([
    'Low',
    'Low (A + C)',
    'Low (A)',
    'Low (C)',
    'Mid',
    'Mid (A + C)',
    'Mid (A)',
    'Mid (C)',
  ])
})

test('an interval reads the intervals inside it', () => {
  expect(readableFrom(intervalsPolicy(), 'Feb-Apr')).toEqual([
    'Apr',
    'Feb',
    'Feb-Apr',
    'Feb-Mar',
    'Mar',
    'Mar-Apr',
  ])
  expect(intervalsPolicy(['2026-01', '2026-02']).labels[0].name).toBe('2026-01 to 2026-02')
  expect(intervalsPolicy(199).labels).toHaveLength(19_900)
})

test.each([
  ['over-limit', '20,100 labels', () => intervalsPolicy(200)],
  ['over-limit', '1,000,000,000 labels', () => levelsPolicy(1e9)],
  ['over-limit', '20,001 labels', () => departmentsPolicy(19_999)],
  ['over-limit', 'too many labels', () => compartmentsPolicy(2, 5000)],
  ['over-limit', 'shorter names', () => intervalsPolicy(['a'.repeat(150), 'b'.repeat(150)])],
  ['bad-input', 'number of levels', () => levelsPolicy([])],
  ['bad-input', 'number of periods', () => intervalsPolicy(2.5)],
  ['bad-input', 'number of departments', () => departmentsPolicy(NaN)],
  ['bad-input', 'empty', () => levelsPolicy(['High', ' '])],
  ['bad-input', '"high" would appear twice', () => levelsPolicy(['High', 'high'])],
  ['bad-input', '"Staff" would appear twice', () => departmentsPolicy(['staff'])],
])('%s: %s', (code, message, build) => {
  expect(refusal(build)).toMatchObject({ code, message: expect.stringContaining(message) })
})

test('a client reads their own matter and nothing else, and every label can be named', () => {
  const policy = clientsPolicy(['Estate', 'Merger'], { ends: ['Sozien', 'Büro'] })
  expect(readableFrom(policy, 'Estate')).toEqual(['Estate'])
  expect(readableFrom(policy, 'Büro')).toEqual(['Büro'])
  expect(readableFrom(policy, 'Sozien')).toHaveLength(4)
  expect(readableFrom(departmentsPolicy(['Staff'], { ends: ['Owners', 'Everyone'] }), 'Staff')).toEqual([
    'Everyone',
    'Staff',
  ])
})
