import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { distinctNames, foldedName, safeName, STRICTEST_RULES } from '../../../main/plaintext/names.ts'

const POSIX = { foldsCase: false, foldsAccents: false, windows: false }

test.each([
  ['aux.txt', 'aux_.txt'],
  ['COM1', 'COM1_'],
  ['auxiliary.txt', 'auxiliary.txt'],
  ['12:13', '12_13'],
  ['notes.', 'notes_'],
  ['..\\..\\up', '.._.._up'],
  ['two\nlines', 'two_lines'],
])('on Windows %j becomes %j, and elsewhere it stays', (name, safe) => {
  expect(safeName(name, STRICTEST_RULES)).toBe(safe)
  expect(safeName(name, POSIX)).toBe(name)
})

test('a name that is too long keeps its extension and whole characters', () => {
  expect(safeName(`${'契'.repeat(100)}.pdf`, POSIX)).toBe(`${'契'.repeat(83)}~.pdf`)
})

test('names that need no change keep theirs, whatever their order', () => {
  const names = ['a:b', 'a_b', 'A.txt', 'a.txt', 'a (2).txt']
  expect(distinctNames(names, STRICTEST_RULES)).toEqual(['a_b (2)', 'a_b', 'A.txt', 'a (3).txt', 'a (2).txt'])
})

test('any names come out distinct, and acceptable as they are', async () => {
  const piece = fc.constantFrom('a', 'A', '.', ' ', ':', 'con', '\u00e9', 'e\u0301', ' (2)', 'x'.repeat(130))
  const name = fc.array(piece, { minLength: 1, maxLength: 4 }).map((pieces) => pieces.join(''))
  const rules = fc.record({ foldsCase: fc.boolean(), foldsAccents: fc.boolean(), windows: fc.boolean() })
  const property = fc.property(fc.array(name, { maxLength: 40, size: 'max' }), rules, (names, chosen) => {
    const result = distinctNames(names, chosen)
    expect(new Set(result.map((each) => foldedName(each, chosen))).size).toBe(names.length)
    expect(result.map((each) => safeName(each, chosen))).toEqual(result)
  })
  await fc.assert(property, { seed: 6, numRuns: 300 })
})
