import * as fc from 'fast-check'
import { graphOf } from '../../../../renderer/screens/policy/model/graph.ts'

/** Each label's and user's id is its name. */
export function graphFrom(reads, holds = {}) {
  return graphOf({
    labels: Object.entries(reads).map(([name, reads]) => ({ id: name, name, reads })),
    users: Object.entries(holds).map(([name, labels]) => ({ id: name, name, labels })),
  })
}

export const office = graphFrom(
  { Board: ['Finance', 'People'], Finance: ['Staff'], People: ['Staff'], Staff: [] },
  { chair: ['Board'], payroll: ['Finance', 'People'], reception: ['Staff'] },
)

const picks = fc.uniqueArray(fc.nat(11), { maxLength: 4 })

/** A label reads only labels that come after it, so there is no cycle. */
export const graphs = fc
  .tuple(
    fc.shuffledSubarray([...'abcdefghijkl'], { minLength: 1 }),
    fc.array(picks, { minLength: 12 }),
    fc.array(picks),
  )
  .map(([names, links, held]) => {
    const among = (numbers, after) =>
      numbers.filter((n) => n > after && n < names.length).map((n) => names[n])
    return graphFrom(
      Object.fromEntries(names.map((name, i) => [name, among(links[i], i)])),
      Object.fromEntries(held.map((numbers, i) => [`user ${i}`, among(numbers, -1)])),
    )
  })

export const SEEDED = { seed: 5, numRuns: 200 }
