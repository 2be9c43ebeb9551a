import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { clampTime, extentsOf } from '../../../main/format/entry.ts'
import { MAX_PLAINTEXT, paddedLength } from '../../../main/format/object.ts'
import { fileEntry } from '../../format/forge.ts'
import { paddedLength as documented } from '../../format/reader/structures.ts'

test('padding is as documented, adds at most a sixteenth, and stays within an object', () => {
  const property = fc.property(fc.integer({ min: 1024, max: MAX_PLAINTEXT }), (length) => {
    const padded = paddedLength(length)
    expect(padded).toBe(documented(length))
    expect(padded).toBeGreaterThanOrEqual(length)
    expect(padded).toBeLessThanOrEqual(Math.min(MAX_PLAINTEXT, length * (17 / 16)))
  })
  return fc.assert(property, { seed: 1, numRuns: 1000 })
})

test('the extents of every range hold exactly its bytes', () => {
  const packs = ['..abc', 'd', 'efgh..'].map((id) => ({ id, length: id.length, keying: null, ownKey: false }))
  const entry = fileEntry('a', packs, { offset: 2, size: 8 })
  for (let from = 0; from <= 8; from++) {
    for (let to = from; to <= 8; to++) {
      let text = ''
      for (const { pack, offset, length, position } of extentsOf(entry, from, to)) {
        expect([position, length > 0]).toEqual([from + text.length, true])
        text += pack.id.slice(offset, offset + length)
      }
      expect(text).toBe('abcdefgh'.slice(from, to))
    }
  }
})

test('any date of a source becomes one that a catalog holds', () => {
  expect([NaN, Infinity, -1e20, -0.5].map(clampTime)).toEqual([0, 8.64e15, -8.64e15, -0.5])
})
