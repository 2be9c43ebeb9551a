import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { type Paged, repage } from '../../../main/write/repage.ts'

const LIMIT = 100
const RUNS = { seed: 6, numRuns: 300 }

interface Item {
  weight: number
}

const weightOf = ({ items }: Paged<Item>) => items.reduce((total, item) => total + item.weight, 0)
const paged = (old: Paged<Item>[], items: Item[]) => repage(old, items, (item) => item.weight, LIMIT)
const itemsOf = (weights: number[]) => weights.map((weight) => ({ weight }))

/** A list, and a run of edits that each replace a few neighbours with a few others. */
function histories(maxWeight: number) {
  const weight = fc.integer({ min: 1, max: maxWeight })
  const edit = fc.record({ at: fc.nat(), remove: fc.nat(3), insert: fc.array(weight, { maxLength: 3 }) })
  return fc
    .tuple(fc.array(weight, { maxLength: 400, size: 'max' }), fc.array(edit, { maxLength: 40, size: 'max' }))
    .map(([weights, edits]) => {
      const lists = [itemsOf(weights)]
      for (const { at, remove, insert } of edits) {
        const last = lists.at(-1)!
        lists.push(last.toSpliced(at % (last.length + 1), remove, ...itemsOf(insert)))
      }
      return lists
    })
}

function atEveryStep(
  maxWeight: number,
  check: (pages: Paged<Item>[], items: Item[], old: Paged<Item>[]) => boolean,
) {
  return fc.property(histories(maxWeight), (lists) => {
    let pages: Paged<Item>[] = []
    return lists.every((items) => {
      const old = pages
      return check((pages = paged(old, items)), items, old)
    })
  })
}

test('an empty list has no pages, and a short one has one', () => {
  const items = itemsOf([1])
  expect(paged([{ items }], [])).toEqual([])
  expect(paged([], items)).toEqual([{ items }])
})

test('a list just over the limit is cut in halves', () => {
  expect(paged([], itemsOf(Array(102).fill(1))).map(weightOf)).toEqual([51, 51])
})

test('pages hold every item once and in order, and only a single item may exceed the limit', async () => {
  const property = atEveryStep(150, (pages, items) => {
    const all = pages.flatMap((page) => page.items)
    const fits = (page: Paged<Item>) =>
      page.items.length === 1 || (page.items.length > 1 && weightOf(page) <= LIMIT)
    return all.length === items.length && all.every((item, at) => item === items[at]) && pages.every(fits)
  })
  await fc.assert(property, RUNS)
})

test('a list that has not changed keeps every page', async () => {
  const property = atEveryStep(150, (pages, items) =>
    paged(pages, items).every((page, at) => page === pages[at]),
  )
  await fc.assert(property, RUNS)
})

test('a small edit writes at most four pages', async () => {
  const property = atEveryStep(
    10,
    (pages, _, old) => old.length === 0 || pages.filter((page) => !old.includes(page)).length <= 4,
  )
  await fc.assert(property, RUNS)
})

test('pages do not dwindle under edits or appends', async () => {
  const property = atEveryStep(10, (pages, items) => pages.length <= 1 + weightOf({ items }) / (LIMIT / 4))
  await fc.assert(property, RUNS)
  const log: Item[] = []
  let pages: Paged<Item>[] = []
  while (log.push({ weight: 1 }) <= 1000) pages = paged(pages, log)
  expect(pages.length).toBeLessThanOrEqual(21)
})
