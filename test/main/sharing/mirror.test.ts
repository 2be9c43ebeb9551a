import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import {
  copyOf,
  expectRefusal,
  forkedOffice,
  objectFiles,
  packsIn,
  quickOffice,
  storedIn,
} from '../../support/folders.ts'
import { POLICY, readTree, writeTree } from '../../support/office.ts'

test('a backup is the same as the vault, and each run writes only what is new', async () => {
  const { vault, path, dir, add, reader } = await quickOffice()
  await reader('chair')
  const backup = join(dir, 'drive', 'backup')
  async function expectUpdate() {
    const [had, has] = [new Set(objectFiles(backup)), new Set(objectFiles(path))]
    const result = await vault.backup(backup)
    expect(result).toMatchObject({ written: has.difference(had).size, removed: had.difference(has).size })
    expect(storedIn(backup)).toEqual(storedIn(path))
    return result.written
  }
  expect(await vault.backup(backup)).toMatchObject({ written: objectFiles(path).length, removed: 0 })
  expect(await expectUpdate()).toBe(0)
  await add('late', 'Staff', { file: 'late' })
  expect(await expectUpdate()).toBeLessThan(objectFiles(path).length / 2)
  await vault.changePolicy({ kind: 'remove-user', name: 'chair' })
  expect(await expectUpdate()).toBeGreaterThan(0)
})

test('a backup mends its own damage, and never takes over damage from the vault', async () => {
  const { vault, path, dir, add } = await quickOffice()
  const backup = join(dir, 'backup')
  await vault.backup(backup)
  const known = packsIn(backup)
  const [first, second] = Object.keys(known)
  const spoil = (file: string) => writeFileSync(file, readFileSync(file).fill(0, 100, 200))
  spoil(join(backup, first!))
  rmSync(join(backup, second!))
  expect(await vault.backup(backup)).toMatchObject({ written: 2 })
  expect(storedIn(backup)).toEqual(storedIn(path))

  const whole = readTree(backup)
  await add('staff', 'Staff', { 'file.txt': 'a new text' })
  spoil(
    join(
      path,
      Object.keys(packsIn(path)).find((pack) => !known[pack])!,
    ),
  )
  await expect(vault.backup(backup)).rejects.toMatchObject({ code: 'damaged' })
  expect(readTree(backup)).toMatchObject(whole)
})

test('a cancelled backup is finished by the next', async () => {
  const { vault, path, dir } = await quickOffice()
  const stop = new AbortController()
  const backing = vault.backup(
    join(dir, 'backup'),
    {},
    {
      signal: stop.signal,
      onProgress: ({ phase, done }) => phase === 'copy' && done > 0 && stop.abort(),
    },
  )
  await expect(backing).rejects.toMatchObject({ code: 'cancelled' })
  expect((await vault.backup(join(dir, 'backup'))).written).toBeLessThan(objectFiles(path).length)
  expect(storedIn(join(dir, 'backup'))).toEqual(storedIn(path))
})

test('a target that is forked or newer is left as it is', async () => {
  const { vault, other, dir } = await forkedOffice()
  const backUp = () => vault.backup(other.path)
  expect(await expectRefusal(other.path, 'read-only-copy', backUp)).toContain('has forked')
  await other.share(['intern'], join(dir, 'stick'))
  expect(await expectRefusal(other.path, 'read-only-copy', backUp)).toContain('is newer')
  const share = () => vault.share(['intern'], join(dir, 'stick'))
  expect(await expectRefusal(dir, 'read-only-copy', share)).toContain('is newer')
})

test('a target that is foreign, partial, in use or overlapping is left as it is', async () => {
  const { vault, session, path, dir } = await quickOffice()
  await session.createVault(join(dir, 'foreign'), { policy: POLICY })
  await vault.share(['intern'], join(dir, 'stick'))
  copyOf(join(dir, 'foreign', 'roots'), join(copyOf(path, join(dir, 'mixed')), 'roots'))
  writeTree(dir, { 'used/letter.txt': 'mine' })
  const refusals = [
    ['foreign', 'not-empty', 'another vault'],
    ['mixed', 'not-empty', 'another vault'],
    ['stick/vault', 'not-empty', 'partial copy'],
    ['used', 'not-empty', 'not a copy'],
    ['used/letter.txt', 'not-empty', 'not a copy'],
    ['vault', 'bad-input', 'inside the vault'],
    ['vault/objects/backup', 'bad-input', 'inside the vault'],
    ['.', 'bad-input', 'holds the vault itself'],
  ] as const
  for (const [folder, code, cause] of refusals)
    expect(await expectRefusal(dir, code, () => vault.backup(join(dir, folder)))).toContain(cause)
})
