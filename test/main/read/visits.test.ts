import { expect, test } from 'vitest'
import { copyOf, forkedOffice, quickOffice } from '../../support/folders.ts'

const browse = async (vault, query = {}) =>
  (await vault.browse({ folder: '', sort: 'changed', descending: true, offset: 0, limit: 100, ...query }))
    .rows
const news = async (vault) =>
  (await browse(vault, { recent: true })).filter(({ isNew }) => isNew).map(({ path }) => path)
const visit = (vault) => (vault.beginVisit(), news(vault))

test('a reader sees what came or changed since the last visit, whatever its date', async () => {
  const office = await quickOffice()
  const { vault, add } = office
  const reader = (await office.reader('accountant')).vault
  expect(await visit(reader)).toEqual([])
  expect((await browse(reader, { recent: true })).map(({ path }) => path)).toEqual([
    'staff/file.txt',
    'finance/file.txt',
  ])

  await add('finance', 'Finance', { 'file.txt': 'edited', 'deep/new.txt': 'new' })
  await add('board', 'Board', { 'secret.txt': 'new' })
  await vault.relabel(['people/file.txt'], 'Finance')
  const due = await visit(reader)
  expect([due[0], due.slice(1).sort()]).toEqual([
    'people/file.txt',
    ['finance/deep/new.txt', 'finance/file.txt'],
  ])
  expect(await news(reader)).toEqual(due)
  expect(
    (await browse(reader, { sort: 'name', descending: false })).map(({ name, isNew }) => [name, isNew]),
  ).toEqual([
    ['finance', true],
    ['people', true],
    ['staff', undefined],
  ])
  expect(await visit(reader)).toEqual([])
  expect(await news(vault)).toEqual([])
})

test('new keys, a new name, a stale bundle and an old copy make nothing new, and a new label does', async () => {
  const office = await quickOffice()
  const { vault, dir, path } = office
  const old = copyOf(path, `${dir}/old`)
  await office.add('staff', 'Staff', { 'more.txt': 'more' })
  const first = await office.reader('accountant')
  const renewed = async () => (await office.reader('accountant')).vault
  await visit(first.vault)
  await visit(await first.session.open(old))
  await vault.changePolicy({ kind: 'rename-label', from: 'Staff', to: 'Everyone' })
  expect(await visit(first.vault)).toEqual([])
  await vault.changePolicy({ kind: 'rotate-label', name: 'Finance' })
  await visit(first.vault)
  expect(await visit(await renewed())).toEqual([])
  await vault.changePolicy({ kind: 'set-user', name: 'accountant', labels: ['Finance', 'People'] })
  expect(await visit(await renewed())).toEqual(['people/file.txt'])
})

test('after a join, what the other computer added is new', async () => {
  const { vault, accountant, sync, reader } = await forkedOffice()
  await visit(accountant.vault)
  sync()
  await vault.restore()
  expect(await visit((await reader('accountant')).vault)).toEqual(expect.arrayContaining(['there/file.txt']))
})
