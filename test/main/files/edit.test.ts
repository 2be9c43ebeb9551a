import { randomBytes } from 'node:crypto'
import { expect, test } from 'vitest'
import { filledOffice, makeOffice, pathsIn, readAll, readTree } from '../../support/office.ts'
import { packBytes, packIds } from '../../support/packs.ts'

test('removing a file for good rewrites its pack without its bytes', async () => {
  const office = await makeOffice()
  await office.add('docs', 'Staff', { 'a.txt': 'a', 'b/gone.bin': randomBytes(200_000), 'b.txt': 'b' })
  expect(await office.vault.remove(['docs/b/'], { forever: true })).toEqual({ removed: 1, copies: [] })
  expect(await pathsIn(office.vault)).toEqual(['docs/a.txt', 'docs/b.txt'])
  expect(String(await readAll(office.vault, 'docs/b.txt'))).toBe('b')
  expect(packBytes(office.path)).toBeLessThan(2000)
  await office.vault.remove(['docs'], { forever: true })
  expect(packIds(office.path)).toEqual([])
})

test('moving renames across labels, goes into an existing folder, and rewrites no pack', async () => {
  const office = await filledOffice()
  const packs = packIds(office.path)
  expect(await office.vault.move(['board'], 'staff')).toEqual({
    moved: 1,
    differing: [{ path: 'staff/board', label: 'Board', folderLabel: 'Staff' }],
  })
  expect(await office.vault.move(['staff'], 'all/ours')).toEqual({ moved: 2, differing: [] })
  await office.vault.move(['people/file.txt'], 'new/')
  await office.vault.move(['finance/file.txt'], '')
  expect((await office.vault.list()).map(({ path, label }) => [path, label])).toEqual([
    ['all/ours/board/file.txt', 'Board'],
    ['all/ours/file.txt', 'Staff'],
    ['file.txt', 'Finance'],
    ['new/file.txt', 'People'],
  ])
  expect(packIds(office.path)).toEqual(packs)
  expect(String(await readAll(office.vault, 'file.txt'))).toBe('for Finance')
})

test('relabelling gives both labels new packs, so that neither key opens the other side', async () => {
  const office = await makeOffice()
  const large = randomBytes(3 * 1024 * 1024)
  await office.add('docs', 'Staff', { 'stays.txt': 'open', 'up/small.txt': 'closed', 'up/large.bin': large })
  const [intern, chair] = [await office.reader('intern'), await office.reader('chair')]
  const before = packIds(office.path)
  expect(await office.vault.relabel(['docs/up'], 'board')).toEqual({ relabelled: 2, narrower: [] })
  expect(packIds(office.path).filter((id) => before.includes(id))).toEqual([])
  expect(packIds(office.path)).toHaveLength(3)
  expect(await pathsIn(intern.vault)).toEqual(['docs/stays.txt'])
  expect((await readAll(chair.vault, 'docs/up/large.bin')).equals(large)).toBe(true)
  expect(String(await readAll(chair.vault, 'docs/up/small.txt'))).toBe('closed')
})

test('a request that cannot be met whole changes nothing', async () => {
  const { vault, path } = await filledOffice()
  const before = readTree(path)
  await expect(vault.remove(['staff', 'absent'])).rejects.toMatchObject({ code: 'not-found' })
  await expect(vault.remove(['/'])).rejects.toThrow('the whole vault')
  await expect(vault.relabel(['staff'], 'Nobody')).rejects.toMatchObject({ code: 'unknown-label' })
  await expect(vault.move(['staff/file.txt'], 'board')).rejects.toMatchObject({ code: 'exists' })
  await expect(vault.move(['staff'], 'board/file.txt/below')).rejects.toMatchObject({ code: 'exists' })
  await expect(vault.move(['staff'], 'staff/inner')).rejects.toThrow('into itself')
  expect(await vault.relabel(['staff'], 'Staff')).toEqual({ relabelled: 0, narrower: [] })
  expect(readTree(path)).toEqual(before)
})
