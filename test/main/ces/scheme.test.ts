import { describe, expect, test } from 'vitest'
import { anchors } from '../../../main/ces/forest.ts'
import { partition } from '../../../main/ces/partition.ts'
import { buildPoset } from '../../../main/ces/poset.ts'
import { newSecret, newTag, prfOf, type Prf } from '../../../main/ces/prf.ts'
import { derive, setUp } from '../../../main/ces/scheme.ts'
import { PRFS, STRATEGIES, type Strategy } from '../../../shared/policy.ts'
import { assertForAll, hex, literal, samples, upTo, type Sample } from './support.ts'

function instance(prf: Prf, { below, holdings }: Sample, strategy: Strategy) {
  const poset = buildPoset(below)
  const forest = partition(poset, holdings, strategy)
  const tags = below.map(newTag)
  return { poset, forest, tags, ...setUp(prf, poset, forest, tags, newSecret) }
}

/**
 * The experiment of Section 3.2 for the challenge x, with an adversary who applies F with every tag to
 * all that it has, round after round. `issued` says which secrets go to each corrupt holder.
 *
 * A value that SetUp never made could lead back to one that it did only by a collision of F. So the
 * closure is followed in full from SetUp's values, and no further from the others.
 */
function exposes(prf: Prf, scheme: ReturnType<typeof instance>, x: number, issued: number[][]) {
  const { secrets, keys, tags } = scheme
  const real = new Set([...secrets, ...keys].map(hex))
  const start = [...issued.flat().map((z) => secrets[z]), ...keys.filter((_, v) => v !== x)]
  const known = new Map(start.map((value) => [hex(value), value]))
  for (const [name, value] of known) {
    if (!real.has(name)) continue
    for (const output of tags.map((tag) => prf(value, tag))) known.set(hex(output), output)
  }
  return { secret: known.has(hex(secrets[x])), key: known.has(hex(keys[x])) }
}

/** Every challenge asks the same questions of F. */
function remembering(prf: Prf): Prf {
  const answers = new Map<string, Uint8Array>()
  return (key, tag) => {
    const question = hex(key) + hex(tag)
    if (!answers.has(question)) answers.set(question, prf(key, tag))
    return answers.get(question)!
  }
}

describe.each(PRFS.flatMap((name) => STRATEGIES.map((strategy) => [name, strategy] as const)))(
  '%s, %s',
  (name, strategy) => {
    test('Derive gives κ(y) exactly when the user may read y', async () => {
      const prf = prfOf(name)
      await assertForAll(samples(12), 40, (sample) => {
        const { poset, forest, tags, secrets, keys } = instance(prf, sample, strategy)
        const { labels, mayRead } = literal(sample)
        expect(new Set([...secrets, ...keys].map(hex)).size).toBe(2 * labels.length)
        for (const held of sample.holdings) {
          const sigma = new Map(anchors(poset, forest, held).map((z) => [z, secrets[z]]))
          const derived = labels.map((y) => derive(prf, forest, tags, sigma, y))
          expect(derived).toEqual(labels.map((y) => (mayRead(held, y) ? keys[y] : undefined)))
        }
      })
    })

    test('Corrupt and Keys lead to neither s(x) nor κ(x), until any one anchor is moved up', async () => {
      let moves = 0
      await assertForAll(samples(7, 3), 15, (sample) => {
        const prf = remembering(prfOf(name))
        const scheme = instance(prf, sample, strategy)
        const { labels, mayRead } = literal(sample)
        for (const x of labels) {
          const corrupt = [...labels.map((v) => [v]), ...sample.holdings].filter((held) => !mayRead(held, x))
          const issued = corrupt.map((held) => anchors(scheme.poset, scheme.forest, held))
          expect(exposes(prf, scheme, x, issued)).toEqual({ secret: false, key: false })

          issued.forEach((list, holder) => {
            for (const anchor of list.filter((z) => scheme.forest[z] === x)) {
              const moved = issued.with(holder, list.with(list.indexOf(anchor), x))
              expect(exposes(prf, scheme, x, moved)).toEqual({ secret: true, key: true })
              moves++
            }
          })
        }
      })
      // In all-keys no anchor has a parent to move to.
      expect(moves > 0).toBe(strategy !== 'all-keys')
    })
  },
)

test('the experiment follows F down the forest, and catches a tag used twice', () => {
  const prf = prfOf('hmac-sha256')
  const scheme = instance(prf, { below: [[1], [2], [3], []], holdings: [[0], [1], [2], [3]] }, 'chain')
  expect(exposes(prf, scheme, 3, [[0]])).toEqual({ secret: true, key: true })

  const tags = scheme.tags.with(1, scheme.tags[0])
  const reused = { ...scheme, tags, ...setUp(prf, scheme.poset, scheme.forest, tags, newSecret) }
  expect(exposes(prf, reused, 1, [])).toEqual({ secret: true, key: true })
})

test('SetUp and Derive run down a chain of 10,000 labels', () => {
  const prf = prfOf('aes-256')
  const below = upTo(10_000).map((x) => (x < 9_999 ? [x + 1] : []))
  const { forest, tags, secrets, keys } = instance(prf, { below, holdings: [[0]] }, 'chain')
  expect(derive(prf, forest, tags, new Map([[0, secrets[0]]]), 9_999)).toEqual(keys[9_999])
})
