/** Files and folders that are renamed in their source. */
import { cpSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { fs } from '../../../main/io/fs.ts'
import { folderOf } from '../../../shared/paths.ts'
import { writeTree } from '../../support/office.ts'
import { packIds } from '../../support/packs.ts'
import { actionsOf, routine } from '../../support/routine.ts'

afterEach(() => vi.restoreAllMocks())

async function withBoardFile() {
  const office = await routine({
    'menu.txt': 'soup',
    'docs/plan.txt': 'the merger',
    'docs/rota.txt': 'the rota',
  })
  await office.vault.relabel(['office/docs/plan.txt'], 'Board')
  return office
}

describe.each([
  ['inodes', false],
  ['no inodes, as on FAT', true],
])('on a file system with %s', (_, isFat) => {
  const start = <T>(make: () => T) => {
    if (isFat) vi.spyOn(fs, 'statfsSync').mockImplementation(() => ({ type: 0x4d44 }) as never)
    // A file on such a drive is read only once its coarse clock has moved on.
    if (isFat)
      vi.spyOn(Date, 'now').mockImplementation(() => performance.timeOrigin + performance.now() + 5000)
    return make()
  }

  test.each(['docs', ''])(
    'a relabelled file in the renamed folder "%s" keeps its label, and is not encrypted again',
    async (folder) => {
      const office = await start(withBoardFile)
      const packs = packIds(office.path)
      renameSync(office.at(folder), `${office.at(folder)}2`)
      const result = await office.vault.add([folder ? office.at() : `${office.at()}2`], { label: 'Staff' })
      expect(result).toMatchObject({ added: 0, moved: folder ? 2 : 3, bytes: 0, skipped: [] })
      expect(packIds(office.path)).toEqual(packs)
      expect((await office.labels())[folder ? 'docs2/plan.txt' : 'office2/docs/plan.txt']).toBe('Board')
      expect(await office.vault.sources()).toHaveLength(1)
    },
  )

  test("a renamed folder's new and edited files take its label", async () => {
    const office = await start(() =>
      routine({ 'hr/pay.txt': 'pay', 'hr/leave.txt': 'leave', 'hr/empty/': '' }),
    )
    await office.vault.relabel(['office/hr'], 'People')
    office.rename('hr', 'admin/personnel')
    office.write({
      'admin/personnel/new.txt': 'new',
      'admin/personnel/leave.txt': 'edited',
      'admin/open.txt': 'open',
    })
    await office.vault.update({ prune: true })
    const people = {
      'admin/personnel/pay.txt': 'People',
      'admin/personnel/leave.txt': 'People',
      'admin/personnel/new.txt': 'People',
    }
    expect(await office.labels()).toEqual({ ...people, 'admin/open.txt': 'Staff' })
  })

  test('a folder with only the names of its files in common holds its files back', async () => {
    const office = await start(routine)
    await office.vault.relabel(['office/hr'], 'People')
    office.rename('hr', 'personnel')
    office.write({ 'personnel/pay.txt': 'edited', 'personnel/new.txt': 'new' })
    expect(actionsOf(await office.vault.update())).toEqual([
      'held personnel/new.txt',
      'held personnel/pay.txt',
    ])
    await office.vault.relabel(['office/personnel'], 'People')
    expect(actionsOf(await office.vault.update({ prune: true }))).toEqual([
      'removed hr/pay.txt',
      'added personnel/new.txt',
      'added personnel/pay.txt',
    ])
  })

  test('a file that was edited in the vault follows its source', async () => {
    const office = await start(withBoardFile)
    await office.edit('office/docs/plan.txt', 'edited in place')
    office.rename('docs', 'papers')
    expect(await office.vault.update({ prune: true })).toMatchObject({ moved: 2, added: 0, removed: 0 })
    expect(await office.vault.update()).toMatchObject({ changes: [] })
    expect(await office.read('office/papers/plan.txt')).toBe('edited in place')
  })
})

test('a file takes the label of its new place only if that is narrower, and so do its copies', async () => {
  const office = await routine({ 'accounts/a': 'aa', 'accounts/b': 'bb', c: 'cc', 'hr/x': 'x' })
  await office.vault.relabel(['office/accounts'], 'Finance')
  await office.vault.relabel(['office/hr'], 'People')
  office.rename('accounts/a', 'a')
  cpSync(office.at('a'), office.at('copy'))
  office.rename('accounts/b', 'hr/b')
  office.rename('c', 'hr/c')
  await office.vault.update()
  expect(await office.labels()).toEqual({
    a: 'Finance',
    copy: 'Finance',
    'hr/b': 'Finance',
    'hr/c': 'People',
    'hr/x': 'People',
  })
})

test.each([
  ['inode', 'docs/renamed.txt'],
  ['name', 'other/plan.txt'],
])(
  'with only its %s in common it is held back, through prunes and removals, until it is added by name',
  async (kind, path) => {
    const office = await withBoardFile()
    const { vault } = office
    if (kind === 'inode') office.rename('docs/plan.txt', path)
    office.write({ [path]: 'the merger, edited' })
    if (kind === 'name') office.delete('docs/plan.txt')
    expect(actionsOf(await vault.update({ prune: true }))).toEqual([`held ${path}`])
    await vault.remove(['office/docs/plan.txt'], { forever: true })
    expect(actionsOf(await office.addAgain())).toEqual([`held ${path}`])
    await vault.add([office.at(path)], { label: 'Finance', to: folderOf(`office/${path}`) })
    office.write({ [path]: 'and again' })
    expect((await vault.update()).changes).toEqual([
      { path: `office/${path}`, action: 'updated', label: 'Finance' },
    ])
  },
)

test('a narrow file that is renamed over a wide one is held back', async () => {
  const office = await withBoardFile()
  office.rename('docs/plan.txt', 'menu.txt')
  for (const _ of [1, 2])
    expect(actionsOf(await office.vault.update({ prune: true }))).toEqual(['held menu.txt'])
  expect(await office.read('office/menu.txt')).toBe('soup')
  await office.vault.relabel(['office/menu.txt'], 'Board')
  await office.vault.update()
  expect([await office.read('office/menu.txt'), (await office.labels())['menu.txt']]).toEqual([
    'the merger',
    'Board',
  ])
})

test("an editor's backup of a narrow file is as narrow", async () => {
  const office = await withBoardFile()
  office.rename('docs/plan.txt', 'docs/plan.bak')
  office.write({ 'docs/plan.txt': 'the next draft' })
  await office.vault.update()
  expect(await office.labels()).toMatchObject({ 'docs/plan.bak': 'Board', 'docs/plan.txt': 'Board' })
})

test('a file that was pruned, and comes back elsewhere, is known from the history', async () => {
  const office = await withBoardFile()
  renameSync(office.at('docs/plan.txt'), join(office.dir, 'aside'))
  await office.vault.update({ prune: true })
  renameSync(join(office.dir, 'aside'), office.at('back.txt'))
  await office.vault.update()
  expect((await office.labels())['back.txt']).toBe('Board')
})

test('a file that moves between two sources keeps its label, even if only one is updated', async () => {
  const office = await routine()
  await office.add('board', 'Board', { 'plan.txt': 'the merger', 'other.txt': 'other' })
  renameSync(join(office.dir, 'source/board/plan.txt'), office.at('plan.txt'))
  expect((await office.vault.update({ path: 'office' })).changes).toMatchObject([
    { action: 'moved', label: 'Board' },
  ])
})

test("one file in common does not give a new client's folder to a former client", async () => {
  const office = await routine({ 'old/terms': 'our terms', 'old/a': 'a', 'old/b': 'b', index: 'index' })
  await office.vault.relabel(['office'], 'Finance')
  await office.vault.relabel(['office/old'], 'People')
  office.write({ 'new/terms': 'our terms', 'new/secret': 'theirs' })
  office.delete('old')
  expect(actionsOf(await office.vault.update())).toContain('held new/secret')
})

test('files of a deleted source stay where they are when another has the same', async () => {
  const { vault, dir, labels } = await routine({})
  for (const [name, label] of [
    ['one', 'Finance'],
    ['two', 'People'],
  ]) {
    await vault.add([writeTree(join(dir, name), { terms: 'our terms', letter: name })], { label })
    rmSync(join(dir, name), { recursive: true })
  }
  expect(await labels()).toEqual({
    'one/letter': 'Finance',
    'one/terms': 'Finance',
    'two/letter': 'People',
    'two/terms': 'People',
  })
})

test.each(['archived', 'archived and removed'])(
  'a folder that is %s in the vault, and then renamed on disk, keeps its label',
  async (how) => {
    const office = await routine()
    await office.vault.relabel(['office/hr'], 'People')
    await office.vault.move(['office/hr'], 'archive/')
    if (how !== 'archived') await office.vault.remove(['archive'])
    office.rename('hr', 'personnel')
    if (how === 'archived') office.write({ 'personnel/new.txt': 'new' })
    await office.vault.update()
    const { 'menu.txt': _, ...others } = await office.labels()
    expect(others).toMatchObject({ 'personnel/pay.txt': 'People' })
    expect(new Set(Object.values(others))).toEqual(new Set(['People']))
  },
)
