import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { replay, stepBetween } from '../../../../renderer/screens/policy/model/edits.ts'
import { below, policyOf } from '../../../../renderer/screens/policy/model/graph.ts'
import {
  adoptDocument,
  adoptTemplate,
  deletedLabels,
  deleteLabel,
  linkProblem,
} from '../../../../renderer/screens/policy/model/steps.ts'
import { departmentsPolicy } from '../../../../shared/templates.ts'
import { graphFrom, graphs, office, SEEDED } from './support.ts'

const after = (graph, ...steps) => replay(graph, steps).graph

test('the step between two policies turns one into the other', async () => {
  await fc.assert(
    fc.property(graphs, graphs, (from, to) => {
      const reached = after(from, stepBetween(from, to))
      expect(stepBetween(reached, to)).toEqual([])
      expect([...reached.labels.keys()].sort()).toEqual([...to.labels.keys()].sort())
      for (const { id, reads } of to.labels.values())
        expect(reached.labels.get(id).reads.toSorted()).toEqual(reads.toSorted())
      for (const { id, labels } of to.people.values())
        expect(reached.people.get(id).labels.toSorted()).toEqual(labels.toSorted())
    }),
    SEEDED,
  )
})

test('an imported document does not undo a later removal or loss of a label', () => {
  const document = policyOf(office)
  document.users[1].labels.push('Staff')
  document.users[2].labels.push('People')
  const step = adoptDocument(office, document)
  const now = after(office, [
    { kind: 'remove-person', id: 'reception' },
    { kind: 'take', id: 'payroll', label: 'Finance' },
  ])
  expect(policyOf(after(now, step)).users).toEqual([
    { id: 'chair', name: 'chair', labels: ['Board'] },
    { id: 'payroll', name: 'payroll', labels: ['People', 'Staff'] },
  ])
})

test('a step that would now close a cycle is left out, and the others stay', () => {
  const now = after(office, [{ kind: 'link', id: 'People', label: 'Finance' }])
  const { graph, leftOut } = replay(now, [
    [{ kind: 'link', id: 'Finance', label: 'People' }],
    [{ kind: 'rename-label', id: 'Staff', name: 'Everyone' }],
  ])
  expect(leftOut).toBe(1)
  expect(policyOf(graph).labels[1]).toMatchObject({ name: 'Finance', reads: ['Everyone'] })
})

test('a link is refused exactly when it exists or would close a cycle', async () => {
  await fc.assert(
    fc.property(graphs, (graph) => {
      for (const { id, reads } of graph.labels.values()) {
        for (const label of graph.labels.keys()) {
          const closesCycle = replay(graph, [[{ kind: 'link', id, label }]]).leftOut === 1
          expect(linkProblem(graph, id, label) !== null).toBe(closesCycle || reads.includes(label))
        }
      }
    }),
    SEEDED,
  )
})

test('deleting a label changes nothing about what the other labels read', async () => {
  await fc.assert(
    fc.property(graphs, fc.nat(), (graph, pick) => {
      const gone = [...graph.labels.keys()][pick % graph.labels.size]
      const rest = after(graph, deleteLabel(graph, gone))
      expect(rest.labels.has(gone)).toBe(false)
      for (const id of rest.labels.keys())
        expect(below(rest, [id])).toEqual(new Set([...below(graph, [id])].filter((each) => each !== gone)))
    }),
    SEEDED,
  )
})

test('a template keeps the labels that it names, and every person', () => {
  const graph = after(office, adoptTemplate(office, departmentsPolicy(['finance', 'Legal'])))
  expect(deletedLabels(office, graph).map(({ name }) => name)).toEqual(['People'])
  expect(policyOf(graph).users.map(({ labels }) => labels)).toEqual([['Board'], ['finance'], ['Staff']])
})

test('a label that is deleted and added again is not asked about', () => {
  const base = graphFrom({ Board: [], Staff: [] })
  const graph = after(base, deleteLabel(base, 'Staff'), [{ kind: 'add-label', id: 'new', name: 'STAFF' }])
  expect(deletedLabels(base, graph)).toEqual([])
})
