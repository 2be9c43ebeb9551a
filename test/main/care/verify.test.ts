import { copyFileSync, cpSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { fs } from '../../../main/io/fs.ts'
import { conflicted, flip, objectsOf, rootsOf } from '../../faults/support/damage.ts'
import { differences, readImage } from '../../faults/support/image.ts'
import { FILES, makeShelf, STAFF } from '../../faults/support/shelf.ts'
import { systemError } from '../../faults/support/watch.ts'
import { makeOffice, readAll, writeTree } from '../../support/office.ts'
import { IS_WINDOWS } from '../../support/system.ts'

const CLEAN = { ok: true, problems: [] }

test('a reader is told of every damaged object, and only of their own files', async () => {
  const shelf = await makeShelf()
  const { vault } = await shelf.reader('intern')
  flip(shelf.boardPack.file, 100)
  flip(shelf.staffPack.file, -200)
  const result = await vault.verify()
  const filesOf = (object: string) => result.problems.find((problem) => problem.object === object)!.files
  expect(filesOf(shelf.staffPack.object)).toEqual(['staff/b', 'staff/c'])
  expect(filesOf(shelf.boardPack.object)).toEqual([])
  expect(JSON.stringify(result)).not.toContain('minutes')
})

test('checking changes nothing in a damaged vault', async () => {
  const { path, engine, vault, boardPack } = await makeShelf()
  flip(boardPack.file, 100)
  rmSync(rootsOf(path)[0]!.file)
  const before = readImage(path)
  expect([(await vault.verify()).ok, (await engine.verify(path)).ok]).toEqual([false, false])
  expect(differences(readImage(path), before)).toEqual([])
})

test('without a keyring, another signer than the expected one is refused', async () => {
  const [{ path, engine, vaultId }, other] = [await makeShelf(), await makeOffice()]
  expect(await engine.verify(path, { vaultId })).toMatchObject({ ...CLEAN, vaultId })
  rmSync(join(path, 'roots'), { recursive: true })
  cpSync(other.path, path, { recursive: true })
  await expect(engine.verify(path, { vaultId })).rejects.toMatchObject({ code: 'damaged' })
})

test('two damaged roots are damage, and two absent ones an incomplete copy', async () => {
  const { path, engine, session } = await makeShelf()
  for (const [harm, code] of [
    [(file: string) => flip(file, 50), 'damaged'],
    [rmSync, 'incomplete'],
  ] as const) {
    for (const { file } of rootsOf(path)) harm(file)
    await expect(engine.verify(path)).rejects.toMatchObject({ code })
    await expect(session.open(path)).rejects.toMatchObject({ code })
  }
})

test('conflicted copies are reported, and do not stop a write', async () => {
  const { path, engine, vault, add, staffPack } = await makeShelf()
  for (const { file } of [staffPack, rootsOf(path)[0]!]) copyFileSync(file, conflicted(file))
  const copies = { ok: true, problems: [{ kind: 'conflicted-copy' }, { kind: 'conflicted-copy' }] }
  expect(await engine.verify(path)).toMatchObject(copies)
  expect(await vault.verify()).toMatchObject(copies)
  expect(await vault.notices()).toMatchObject([{ kind: 'conflicted-copy' }])
  await add('more', 'Board', { file: 'more' })
  await vault.remove(['staff'])
  expect(await vault.verify(), 'a copy goes with its original').toMatchObject(CLEAN)
})

test('a vault opens when every file is left only as a conflicted copy', async () => {
  const { path, session } = await makeShelf()
  for (const { file } of [...Object.values(objectsOf(path)).flat(), ...rootsOf(path)])
    renameSync(file, conflicted(file))
  const vault = await session.open(path)
  expect(await readAll(vault, 'staff/c')).toEqual(FILES['staff/c'])
  expect((await vault.verify()).problems.filter(({ severity }) => severity === 'error')).toEqual([])
  expect(await vault.repair({ removeStrays: true })).toMatchObject({ ...CLEAN, dropped: [] })
  expect(await readAll(vault, 'staff/c')).toEqual(FILES['staff/c'])
})

test('what an operating system drops into the folder is ignored, and never deleted', async () => {
  const { path, engine, vault, staffPack } = await makeShelf()
  const names = ['.DS_Store', 'Thumbs.db', 'desktop.ini', '@eaDir/x', '$RECYCLE.BIN/x', 'notes.txt']
  const folders = ['.', 'roots', 'objects', dirname(staffPack.object)]
  const droppings = [
    ...folders.flatMap((folder) => names.map((name) => posix.join(folder, name))),
    ...[staffPack, rootsOf(path)[0]!].flatMap(({ object }) => [
      object.replace(/[^/]+$/, '._$&'),
      // On Windows it is a stream of the file, and no file of its own.
      ...(IS_WINDOWS ? [] : [`${object}:Zone.Identifier`]),
    ]),
  ]
  writeTree(path, Object.fromEntries(droppings.map((name) => [name, 'dropped'])))
  expect(await engine.verify(path)).toMatchObject(CLEAN)
  expect(await vault.notices()).toEqual([])
  await vault.remove(['staff'])
  expect(await vault.repair({ removeStrays: true })).toMatchObject({ ...CLEAN, repaired: [] })
  expect([...readImage(path).keys()]).toEqual(expect.arrayContaining(droppings))
})

test('an object that no root names is reported, outlasts writes, and goes only on request', async () => {
  const { path, vault, staffPack } = await makeShelf()
  const old = readImage(path).get(staffPack.object)!
  await vault.remove(['staff/a'])
  writeFileSync(staffPack.file, old)
  await vault.remove(['board'])
  const stray = { kind: 'stray-object', object: staffPack.object, message: expect.stringMatching(/old keys/) }
  expect(await vault.repair()).toMatchObject({ ok: true, problems: [stray], repaired: [] })
  expect(await vault.repair({ removeStrays: true })).toMatchObject(CLEAN)
})

function failOn(file: string, code: string) {
  onTestFinished(() => void vi.restoreAllMocks())
  for (const name of code === 'EIO' ? (['openSync', 'statSync'] as const) : (['openSync'] as const)) {
    const real = fs[name] as (...args: unknown[]) => never
    vi.spyOn(fs, name).mockImplementation((...args: unknown[]) => {
      if (args[0] === file) throw systemError(code)
      return real(...args)
    })
  }
}

test('a pack on a bad sector costs only its own files', async () => {
  const { path, session, staffPack } = await makeShelf()
  failOn(staffPack.file, 'EIO')
  const vault = await session.open(path)
  expect(await readAll(vault, 'board/minutes')).toEqual(FILES['board/minutes'])
  const { problems } = await vault.verify()
  expect(problems).toMatchObject([{ files: STAFF, message: expect.stringMatching(/I\/O error/) }])
})

test('a pack that this account may not read is never taken for lost', async () => {
  const { vault, staffPack } = await makeShelf()
  failOn(staffPack.file, 'EACCES')
  expect((await vault.verify()).problems).toMatchObject([
    { message: expect.stringMatching(/permission was denied.*may be whole/) },
  ])
  await expect(vault.repair({ dropLost: true })).rejects.toThrow(/permission was denied/)
  vi.restoreAllMocks()
  expect(await readAll(vault, 'staff/c')).toEqual(FILES['staff/c'])
})
