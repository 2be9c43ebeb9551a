import { expect, test } from 'vitest'
import { cleanPath, isAtOrBelow, isCovered, isValidPath, markedName } from '../../shared/paths.ts'

test('a typed path loses stray slashes and dots, and nothing else', () => {
  const typed = ['/a//b/./', '.', ' a\\b ', 'e\u0301', 'a\ud800']
  expect(typed.map(cleanPath)).toEqual(['a/b', '', ' a\\b ', 'e\u0301', 'a\ufffd'])
  for (const path of ['a/../b', 'a\0']) expect(() => cleanPath(path)).toThrow('is not a path inside a vault')
})

test('the length of a path counts bytes', () => {
  expect([4096, 4097].map((count) => isValidPath('é'.repeat(count)))).toEqual([true, false])
})

test('a folder holds what lies below it, and not what merely starts like it', () => {
  for (const holds of [isAtOrBelow, (path, folder) => isCovered(path, new Set([folder]))]) {
    expect(['a', 'a/b/c', 'ab', 'a.txt', 'b/a'].filter((path) => holds(path, 'a'))).toEqual(['a', 'a/b/c'])
    expect(holds('a', '')).toBe(true)
  }
})

test('a mark stands before the extension, if there is one', () => {
  const names = ['report.pdf', '.profile', 'a.b.c', 'No. 5 of the long series']
  expect(names.map((name) => markedName(name, 2))).toEqual([
    'report (2).pdf',
    '.profile (2)',
    'a.b (2).c',
    'No. 5 of the long series (2)',
  ])
})
