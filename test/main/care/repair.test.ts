import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { objectFile } from '../../../main/format/layout.ts'
import { decodeRoot } from '../../../main/format/root.ts'
import { conflicted, flip, objectsOf, rootsOf } from '../../faults/support/damage.ts'
import { differences, readImage, restoreImage } from '../../faults/support/image.ts'
import { FILES, makeShelf, STAFF } from '../../faults/support/shelf.ts'
import { pathsIn, readAll } from '../../support/office.ts'

const CLEAN = { ok: true, problems: [] }

test('a sound vault is left as it is', async () => {
  const { path, vault } = await makeShelf()
  const before = readImage(path)
  expect(await vault.repair({ dropLost: true, removeStrays: true })).toMatchObject({
    ...CLEAN,
    repaired: [],
    dropped: [],
  })
  expect(differences(readImage(path), before)).toEqual([])
})

test('unless told to drop them, it keeps lost files, and a pack from a backup brings them back', async () => {
  const { dir, path, vault, staffPack } = await makeShelf()
  await vault.backup(join(dir, 'backup'))
  rmSync(staffPack.file)
  rmSync(objectsOf(path).catalog[0]!.file)
  await expect(vault.remove(['board'])).rejects.toMatchObject({ code: 'incomplete' })
  expect(await vault.repair()).toMatchObject({
    ok: false,
    problems: [{ object: staffPack.object, files: STAFF }],
    repaired: [expect.stringMatching(/from its twin/)],
    dropped: [],
  })
  copyFileSync(join(dir, 'backup', staffPack.object), staffPack.file)
  expect(await vault.verify()).toMatchObject(CLEAN)
  expect(await readAll(vault, 'staff/b')).toEqual(FILES['staff/b'])
})

test('a damaged pack stops a change that would rewrite it, and a backup, but no other change', async () => {
  const { dir, engine, vault, add, staffPack } = await makeShelf()
  const backup = join(dir, 'backup')
  await vault.backup(backup)
  flip(staffPack.file, 100)
  await expect(vault.remove(['staff/c'])).rejects.toThrow(/"staff\/a".*repair/)
  await expect(vault.backup(join(dir, 'second'))).rejects.toMatchObject({ code: 'damaged' })
  await add('more', 'Staff', { file: 'more' })
  await vault.backup(backup)
  expect(await engine.verify(backup), 'damage does not spread to the backup').toMatchObject(CLEAN)
})

test('adding the source again mends a file that was dropped', async () => {
  const { vault, add, staffPack } = await makeShelf()
  flip(staffPack.file, 100)
  expect(await vault.repair({ dropLost: true })).toMatchObject({ ...CLEAN, dropped: ['staff/a', 'staff/b'] })
  expect(await add('staff', 'Staff', {})).toMatchObject({ added: 2, unchanged: 1 })
  expect(await readAll(vault, 'staff/b')).toEqual(FILES['staff/b'])
})

test('a damaged object is rewritten from its conflicted copy', async () => {
  const { vault, staffPack } = await makeShelf()
  const bytes = readFileSync(staffPack.file)
  copyFileSync(staffPack.file, conflicted(staffPack.file))
  flip(staffPack.file, 100)
  expect(await vault.repair({ dropLost: true, removeStrays: true })).toMatchObject({ ...CLEAN, dropped: [] })
  expect(readFileSync(staffPack.file).equals(bytes)).toBe(true)
})

test('files that are whole between an object and its conflicted copy are not dropped', async () => {
  const { vault, staffPack } = await makeShelf()
  copyFileSync(staffPack.file, conflicted(staffPack.file))
  flip(staffPack.file, 100)
  flip(conflicted(staffPack.file), -200)
  expect(await vault.repair({ dropLost: true, removeStrays: true })).toMatchObject({ ...CLEAN, dropped: [] })
  expect(await readAll(vault, 'staff/b')).toEqual(FILES['staff/b'])
})

test('when both twins of a catalog are lost, nothing is written or forgotten until it is told to', async () => {
  const { path, session } = await makeShelf()
  const { catalogs } = decodeRoot(new Uint8Array(readFileSync(rootsOf(path)[0]!.file)))
  for (const id of [...catalogs.values()][0]!) flip(join(path, objectFile(id)), 100)
  const before = readImage(path)
  const vault = await session.open(path)
  const left = await pathsIn(vault)
  expect([STAFF, ['board/minutes']]).toContainEqual(left)
  await expect(vault.remove(left)).rejects.toMatchObject({ code: 'damaged' })
  expect(await vault.repair({ removeStrays: true })).toMatchObject({ ok: false, repaired: [] })
  expect(differences(readImage(path), before)).toEqual([])
  expect(await vault.repair({ dropLost: true })).toMatchObject(CLEAN)
  expect(await pathsIn(vault)).toEqual(left)
})

test('a damaged root that may be a later change is deleted only on request', async () => {
  const { path, vault } = await makeShelf()
  const later = join(path, 'roots', `99-${'a'.repeat(64)}.a`)
  writeFileSync(later, 'half of a root')
  expect(await vault.repair()).toMatchObject({
    ok: false,
    problems: [{ message: expect.stringMatching(/later change/) }],
  })
  expect(existsSync(later)).toBe(true)
  expect(await vault.repair({ removeStrays: true })).toMatchObject(CLEAN)
})

test('a damaged root that is known to be past is no damage, and is cleared up', async () => {
  const { path, vault } = await makeShelf()
  const past = rootsOf(path)[0]!.file
  await vault.remove(['board'])
  writeFileSync(past, 'half of a root')
  expect(await vault.verify()).toMatchObject({ ok: true, problems: [{ kind: 'unfinished-write' }] })
  expect(await vault.repair()).toMatchObject(CLEAN)
})

test('a repair writes no root into an older copy, and a reader cannot run one', async () => {
  const shelf = await makeShelf()
  const older = readImage(shelf.path)
  const { vault } = await shelf.reader('intern')
  await expect(vault.repair()).rejects.toMatchObject({ code: 'not-owner' })
  restoreImage(shelf.path, older)
  expect(await shelf.vault.repair({ removeStrays: true, dropLost: true })).toMatchObject({
    problems: [{ kind: 'older' }],
  })
  expect(differences(readImage(shelf.path), older)).toEqual([])
})
