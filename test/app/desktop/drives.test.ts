import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { placesLike } from '../../../app/desktop/drives.ts'

test.each([
  ['a numbered mount point', 'media/STICK/a/V', ['media/STICK1/a/V'], [], ['media/STICK1/a/V']],
  ['an empty mount point left behind', 'mnt/one/V', ['mnt/one', 'mnt/two/V'], [], ['mnt/two/V']],
  ['a drive mounted elsewhere', 'media/STICK/a/V', ['media/X', 'run/USB/a/V'], ['run/USB'], ['run/USB/a/V']],
  ['another drive in its place', 'E/V', ['E/photos', 'F/V'], ['E', 'F'], ['F/V']],
  ['a vault that is the whole drive', 'media/STICK', ['media/STICK1'], ['media/STICK1'], ['media/STICK1']],
  ['a backup beside it, which does not count', 'docs/V', ['docs/V backup'], [], []],
])('looking for a missing folder: %s', async (_, path, folders, drives, expected) => {
  const dir = mkdtempSync(join(tmpdir(), 'keygrove-drives-'))
  onTestFinished(() => rmSync(dir, { recursive: true }))
  for (const folder of folders) mkdirSync(join(dir, folder), { recursive: true })
  const found = await placesLike(
    join(dir, path),
    drives.map((drive) => join(dir, drive)),
  )
  expect(found.map((place) => relative(dir, place))).toEqual(expected.map((place) => join(place)))
})
