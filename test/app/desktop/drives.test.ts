import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { placesLike, subfolders } from '../../../app/desktop/drives.ts'
import { probe } from '../../../app/desktop/probe.ts'
import { fs } from '../../../main/io/fs.ts'
import { temporaryFolder } from '../../support/office.ts'
import { NO_LINKS } from '../../support/system.ts'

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

test('a drive that does not answer gets one call, and holds up no other drive', async () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const [slow, quick] = process.platform === 'win32' ? ['N:\\', 'E:\\'] : ['/mnt/server', '/mnt/stick']
  let answer
  const call = vi.fn(() => new Promise((resolve) => (answer = resolve)))
  const waiting = ['a', 'b', 'c', 'd', 'e'].map((name) => probe(join(slow, name), call, 'gave up'))
  expect(await probe(quick, async () => 'there', 'gave up')).toBe('there')
  await vi.advanceTimersByTimeAsync(30_000)
  expect(new Set(await Promise.all([...waiting, probe(slow, call, 'gave up')]))).toEqual(new Set(['gave up']))
  expect(call).toHaveBeenCalledTimes(1)
  answer('late')
  await vi.advanceTimersByTimeAsync(0)
  expect(await probe(slow, async () => 'back', 'gave up')).toBe('back')
})

test.skipIf(NO_LINKS)(
  'a folder that is listed as a link, as under OneDrive, is found, and a real link is not',
  async () => {
    const dir = temporaryFolder()
    mkdirSync(join(dir, 'vault'))
    symlinkSync(join(dir, 'vault'), join(dir, 'link'), 'junction')
    const asLinks = ['link', 'vault'].map((name) => ({
      name,
      isSymbolicLink: () => true,
      isDirectory: () => false,
    }))
    vi.spyOn(fs.promises, 'readdir').mockResolvedValueOnce(asLinks)
    expect(await subfolders(dir)).toEqual([join(dir, 'vault')])
  },
)
