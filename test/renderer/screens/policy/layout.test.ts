import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  boundsOf,
  CARD,
  layoutFor,
  layoutsOf,
  neighbour,
} from '../../../../renderer/screens/policy/model/layout.ts'
import {
  compartmentsPolicy,
  departmentsPolicy,
  intervalsPolicy,
  levelsPolicy,
} from '../../../../shared/templates.ts'
import { graphFrom, graphs, office, SEEDED } from './support.ts'

const fromTemplate = ({ labels }) =>
  graphFrom(Object.fromEntries(labels.map(({ name, reads }) => [name, reads])))

const layOut = (graph) => layoutsOf(graph)[0]

function expectTidy(graph) {
  for (const layout of layoutsOf(graph)) expectTidyLayout(graph, layout)
}

function expectTidyLayout(graph, { centres, bends }) {
  const points = [...centres.values()]
  const overlap = (a, b) => Math.abs(a.x - b.x) < CARD.width && Math.abs(a.y - b.y) < CARD.height
  const pointsUp = ({ id, reads }) =>
    reads.some((to) => !(centres.get(to).y > centres.get(id).y + CARD.height))
  expect(points).toHaveLength(graph.labels.size)
  expect(points.filter((a, i) => points.slice(0, i).some((b) => overlap(a, b)))).toEqual([])
  const onCard = (bend) => points.some(({ x, y }) => y === bend.y && Math.abs(x - bend.x) <= CARD.width / 2)
  expect([...bends.values()].flat().filter(onCard)).toEqual([])
  expect([...graph.labels.values()].filter(pointsUp)).toEqual([])
}

test('cards never overlap, and every arrow points down and goes round them', async () => {
  await fc.assert(fc.property(graphs, expectTidy), SEEDED)
  for (const policy of [
    intervalsPolicy(31),
    compartmentsPolicy(4, 7),
    departmentsPolicy(12),
    departmentsPolicy(498),
    levelsPolicy(500),
  ])
    expectTidy(fromTemplate(policy))
})

test('hundreds of departments fold into a block', () => {
  const { width, height } = boundsOf(layOut(fromTemplate(departmentsPolicy(498))).centres.values())
  expect(width / height).toBeLessThan(2.5)
})

test('a wide row is folded only where the window is too small for it', () => {
  const layouts = layoutsOf(fromTemplate(departmentsPolicy(7)))
  const lines = (width) =>
    new Set([...layoutFor(layouts, { width, height: 300 }).centres.values()].map(({ y }) => y)).size
  expect([lines(900), lines(415)]).toEqual([3, 4])
})

test('arrow keys move along a row and between rows', () => {
  const layout = layOut(office)
  expect(neighbour(layout, 'Board', { x: 0, y: 1 })).toBe('Finance')
  expect(neighbour(layout, 'Finance', { x: 1, y: 0 })).toBe('People')
  expect(neighbour(layout, 'People', { x: 0, y: 1 })).toBe('Staff')
  expect(neighbour(layout, 'Board', { x: 1, y: 0 })).toBeUndefined()
})
