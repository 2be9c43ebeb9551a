import { expect, onTestFinished, test } from 'vitest'
import type { Vault } from '../../../main/engine/api.ts'
import type { BrowseQuery } from '../../../shared/files.ts'
import { filledOffice, makeOffice } from '../../support/office.ts'

const browse = (vault: Vault, query: Partial<BrowseQuery>) =>
  vault.browse({ folder: '', sort: 'name', offset: 0, limit: 100, ...query })
const paths = async (vault: Vault, query: Partial<BrowseQuery>) =>
  (await browse(vault, query)).rows.map((row) => row.path)

test('folders come first, numbers sort as numbers, and pages join up', async () => {
  const { vault, add } = await makeOffice()
  await add('d', 'Staff', { 'Scan 10': '1', 'scan 9': '333', Éclair: '22', 'z/a': '4444', 'empty/': '' })
  const all = ['d/empty', 'd/z', 'd/Éclair', 'd/scan 9', 'd/Scan 10']
  expect(await paths(vault, { folder: 'd' })).toEqual(all)
  for (let offset = 0; offset < 6; offset++) {
    expect(await paths(vault, { folder: 'd', offset, limit: 2 })).toEqual(all.slice(offset, offset + 2))
  }
  expect((await browse(vault, { folder: 'd', limit: 0 })).total).toBe(5)
  const bySize = await paths(vault, { folder: 'd', sort: 'size', descending: true })
  expect(bySize).toEqual(['d/z', 'd/empty', 'd/scan 9', 'd/Éclair', 'd/Scan 10'])
})

test('search ignores case and accents, stays below the folder, and takes wildcards as text', async () => {
  const { vault, add } = await makeOffice()
  await add('d', 'Staff', { 'Résumé.pdf': '', 'deep/契約/resume.txt': '', '100%': '', "it's": '' })
  await add('d2', 'Staff', { resume: '' })
  expect(await paths(vault, { search: '%/it' }), 'two neighbours are not one name').toEqual([])
  expect(await paths(vault, { folder: 'd', search: 'RESUME' })).toEqual([
    'd/Résumé.pdf',
    'd/deep/契約/resume.txt',
  ])
  expect(await paths(vault, { folder: 'd/deep', search: 'resume' })).toEqual(['d/deep/契約/resume.txt'])
  expect(await paths(vault, { search: '契' })).toEqual(['d/deep/契約'])
  expect(await paths(vault, { search: '%' })).toEqual(['d/100%'])
  expect(await paths(vault, { search: "'" })).toEqual(["d/it's"])
})

test('viewing as a user shows what that user sees, and the index follows commits', async () => {
  const office = await filledOffice()
  const { vault } = office
  for (const folder of ['board', 'finance', 'people']) await vault.move([folder], 'all/')
  expect((await browse(vault, {})).rows[0]).toMatchObject({
    path: 'all',
    labels: ['Board', 'Finance', 'People'],
    size: 30,
  })
  const reader = await office.reader('accountant')
  for (const folder of ['', 'all']) {
    expect(await browse(vault, { folder, asUser: 'accountant' })).toEqual(
      await browse(reader.vault, { folder }),
    )
  }
  expect(await paths(reader.vault, { folder: 'all' })).toEqual(['all/finance'])
  await expect(browse(reader.vault, { asUser: 'chair' })).rejects.toMatchObject({ code: 'not-owner' })

  await vault.changePolicy({ kind: 'rename-label', from: 'Finance', to: 'Accounts' })
  await vault.remove(['all/people'])
  const rows = (await browse(vault, { folder: 'all', sort: 'label' })).rows
  expect(rows.map((row) => row.labels)).toEqual([['Accounts'], ['Board']])
})

test('a folder that spans several catalog pages is listed once, and one change rewrites one page', async () => {
  const office = await makeOffice()
  const names = Array.from({ length: 3000 }, (_, at) => `f${String(at).padStart(4, '0')}`)
  await office.add('d', 'Staff', Object.fromEntries(names.map((name) => [name, 'x'])))
  expect(await browse(office.vault, {})).toMatchObject({ total: 1, rows: [{ path: 'd', size: 3000 }] })
  await office.vault.backup(`${office.dir}/backup`)
  await office.vault.move(['d/f1500'], 'd/f1500b')
  expect(await paths(office.vault, { folder: 'd', offset: 1499, limit: 3 })).toEqual([
    'd/f1499',
    'd/f1500b',
    'd/f1501',
  ])
  // Twins of one page, the catalog's head, the log's page, the steps for undoing, the labels, the users, the rules and the owner state's head.
  expect((await office.vault.backup(`${office.dir}/backup`)).written).toBe(16)
})

test('a glance at a large vault reads a few pages, and leaves no trace in the full list', async () => {
  const { add, session, path } = await makeOffice()
  const numbered = (folder: string, count: number) =>
    Array.from({ length: count }, (_, at) => [`${folder}/${String(at).padStart(5, '0')}`, ''])
  await add('d', 'Staff', {
    ...Object.fromEntries([...numbered('large', 20_000), ...numbered('small', 2)]),
    z: '1',
  })
  await add('e', 'Board', { minutes: '22' })
  const reopened = async () => {
    const vault = await session.open(path)
    onTestFinished(() => vault.close())
    return vault
  }
  const vault = await reopened()
  const glance = async (folder: string) => {
    const { rows, total, partial } = await browse(vault, { folder, glance: true, limit: 3 })
    return { names: rows.map(({ name }) => name), total, partial }
  }
  expect(await glance('')).toEqual({ names: ['d', 'e'], total: 2, partial: true })
  expect(await glance('d/small')).toEqual({ names: ['00000', '00001'], total: 2, partial: undefined })
  const { total, ...first } = await glance('d/large')
  expect(first).toEqual({ names: ['00000', '00001', '00002'], partial: true })
  expect(total).toBeLessThan(9000)

  const whole = await browse(vault, { folder: 'd/large', limit: 3 })
  expect([whole.total, whole.partial]).toEqual([20_000, undefined])
  expect(await glance('d')).toEqual({ names: ['large', 'small', 'z'], total: 3, partial: undefined })
  expect(await browse(vault, { glance: true })).toEqual(await browse(await reopened(), {}))
})
