import { expect, test } from 'vitest'
import { storedSpelling } from '../../../main/read/typed-path.ts'

const nfd = (text) => text.normalize('NFD')
const STORED = [nfd('Café/menü.txt'), 'Büro/a\\b', 'Büro/été/x', `Büro/${nfd('été')}/y`, 'plain/file']

test.each([
  ['Café/menü.txt', nfd('Café/menü.txt')],
  [nfd('Büro'), 'Büro'],
  ['Café/new é/', `${nfd('Café')}/new é/`],
  ['Büro/été/y', `Büro/${nfd('été')}/y`],
  ['Büro/été', 'Büro/été'],
  ['plain\\file', 'plain/file'],
  ['x\\y', 'x/y'],
  ['Büro/a\\b', 'Büro/a\\b'],
])('%s is found as it is stored', (typed, stored) => {
  expect(storedSpelling(typed, STORED, true)).toBe(stored)
})

test('outside Windows a backslash is part of a name', () => {
  expect(storedSpelling('plain\\file', STORED, false)).toBe('plain\\file')
})

test('a path that fits two names is refused', () => {
  expect(() => storedSpelling(nfd('Büro/été'), STORED, false)).toThrow(/fits 2 names/)
})
