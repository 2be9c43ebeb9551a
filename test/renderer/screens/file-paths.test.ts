import { expect, test } from 'vitest'
import { outermost, sourceOf } from '../../../renderer/screens/files/paths.ts'

test('a selected folder stands for what is in it, and not for a name that starts alike', () => {
  const rows = ['a/', 'a/b/', 'a/b/c', 'ab', 'x/a/y'].map((path) => ({
    kind: path.endsWith('/') ? 'folder' : 'file',
    path: path.replace(/\/$/, ''),
  }))
  expect(outermost(rows)).toEqual(['a', 'ab', 'x/a/y'])
})

test('a path belongs to the nearest source above it', () => {
  const sources = [{ path: 'a' }, { path: 'a/b' }]
  const found = ['a/b/c', 'a/bc', 'a', 'ab', ''].map((path) => sourceOf(path, sources)?.path)
  expect(found).toEqual(['a/b', 'a', 'a', undefined, undefined])
})
