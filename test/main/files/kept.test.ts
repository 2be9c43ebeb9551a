/** Files that another program saved, on their way into the vault. */
import { randomBytes } from 'node:crypto'
import { renameSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { openProfile, readAll, readTree } from '../../support/office.ts'
import { routine } from '../../support/routine.ts'

test('each save is the next version, wherever the file has gone and whatever its label is now', async () => {
  const { vault, open, read, session, profile } = await routine()
  const save = await open('office/menu.txt')
  expect(await vault.storeKept((await save('salad')).id)).toEqual({
    path: 'office/menu.txt',
    action: 'updated',
    label: 'Staff',
  })
  await vault.move(['office/menu.txt'], 'lunch.txt')
  await vault.relabel(['lunch.txt'], 'Board')
  expect(await vault.storeKept((await save('')).id)).toEqual({
    path: 'lunch.txt',
    action: 'updated',
    label: 'Board',
  })
  expect([await read('lunch.txt'), (await vault.versions('lunch.txt')).length]).toEqual(['', 2])
  expect([session.keeper.list(), readTree(join(profile, 'kept'))]).toEqual([[], {}])
})

test('a save waits, sealed, through an unplugged vault and a lock', async () => {
  const { vault, open, path, session, profile } = await routine()
  const save = await open('office/menu.txt')
  renameSync(path, `${path} away`)
  const contents = Buffer.concat([Buffer.from('a marker'), randomBytes(17 * 1024 ** 2)])
  const { id } = await save(contents)
  await expect(vault.storeKept(id)).rejects.toMatchObject({ code: 'not-a-vault' })
  await session.lock()
  expect(
    Object.values(readTree(profile)).filter((bytes) => bytes.includes('a marker') || bytes.includes('menu')),
  ).toEqual([])
  renameSync(`${path} away`, path)
  const again = await (await openProfile(profile)).session.open(path)
  await again.storeKept(id)
  expect((await readAll(again, 'office/menu.txt')).equals(contents)).toBe(true)
})

test('if the file has changed meanwhile both are kept, and later saves go to the copy', async () => {
  const office = await routine()
  const save = await office.open('office/menu.txt')
  office.write({ 'menu.txt': 'from the source' })
  await office.vault.update()
  expect(await office.vault.storeKept((await save('mine')).id)).toMatchObject({
    path: 'office/menu (edited).txt',
    action: 'kept-both',
  })
  await office.vault.storeKept((await save('mine again')).id)
  expect([await office.read('office/menu.txt'), await office.read('office/menu (edited).txt')]).toEqual([
    'from the source',
    'mine again',
  ])
})

test('a file saved beside it, and an edit of a file that is gone, wait for a label', async () => {
  const { vault, open, session, labels, read } = await routine()
  const save = await open('office/hr/pay.txt')
  const beside = await save('a letter', 'letter.txt')
  expect(beside).toMatchObject({ kind: 'beside', path: 'office/hr/letter.txt', label: 'Staff' })
  expect(String(Buffer.concat(await Array.fromAsync(session.keeper.read(beside.id))))).toBe('a letter')
  await vault.remove(['office/hr'])
  for (const { id } of [beside, await save('edited')]) {
    await expect(vault.storeKept(id)).rejects.toMatchObject({ code: 'label-needed' })
    await vault.storeKept(id, 'People')
  }
  await vault.storeKept((await save('a longer letter', 'letter.txt')).id)
  expect(await labels()).toEqual({ 'hr/letter.txt': 'People', 'hr/pay.txt': 'People', 'menu.txt': 'Staff' })
  expect(await read('office/hr/letter.txt')).toBe('a longer letter')
})
