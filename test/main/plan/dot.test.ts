import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { planToDot } from '../../../main/plan/dot.ts'
import { planPolicy } from '../../../main/plan/plan.ts'
import { departmentsPolicy, levelsPolicy } from '../../../shared/templates.ts'
import { lacks } from '../../faults/support/tools.ts'

const hasGraphviz = spawnSync('dot', ['-V']).status === 0

function edges(dot: string, mark: string) {
  return dot.split('\n').flatMap((line) => (line.includes(mark) ? (line.match(/n\d+ -> n\d+/) ?? []) : []))
}

test('forest edges are solid, the other covers dashed, and roots doubled', () => {
  const policy = departmentsPolicy(['Finance', 'People'])
  policy.users.push({ name: 'recruiter', labels: ['People'] })
  const dot = planToDot(policy, planPolicy(policy))
  expect(edges(dot, 'penwidth')).toEqual(['n0 -> n1', 'n0 -> n2', 'n2 -> n3'])
  expect(edges(dot, 'dashed')).toEqual(['n1 -> n3'])
  expect(dot.match(/.*peripheries.*/g)).toEqual([expect.stringContaining('"Board"')])
})

test('a forest edge that skips a label is drawn beside the diagram', () => {
  const policy = { ...levelsPolicy(3), users: [{ name: 'chair', labels: ['Level 3'] }] }
  const dot = planToDot(policy, planPolicy(policy, { strategy: 'shallow' }))
  expect(edges(dot, 'penwidth')).toEqual(['n0 -> n1', 'n0 -> n2'])
  expect(edges(dot, 'dashed')).toEqual(['n1 -> n2'])
})

test('control characters are spelled out', () => {
  const policy = levelsPolicy(['a\u001b[2Jb\nc'])
  expect(planToDot(policy, planPolicy(policy))).toContain(String.raw`"a\\u001b[2Jb\\u000ac"`)
})

test.skipIf(lacks('Graphviz', hasGraphviz))('Graphviz draws awkward names as they are', () => {
  const names = ['a"]; x -> y; //', 'end\\', '\\N\\l', '<b>R&amp;D</b>', '__proto__', '財務 🌳']
  const policy = levelsPolicy(names)
  const { stdout } = spawnSync('dot', ['-Tjson'], {
    input: planToDot(policy, planPolicy(policy)),
    encoding: 'utf8',
  })
  const drawn = JSON.parse(stdout).objects.map((node) => node._ldraw_.find(({ op }) => op === 'T').text)
  expect(drawn).toEqual(names)
})
