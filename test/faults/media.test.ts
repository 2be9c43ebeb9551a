import { randomBytes } from 'node:crypto'
import { mkdirSync, rmSync, statfsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { fs } from '../../main/io/fs.ts'
import {
  filledOffice,
  openProfile,
  pathsIn,
  POLICY,
  readAll,
  readTree,
  temporaryFolder,
  writeTree,
} from '../support/office.ts'
import { differences, MEMORY, readImage } from './support/image.ts'
import { CAN_MOUNT, mountTmpfs, remount, whileMounted } from './support/mounts.ts'
import { systemError } from './support/watch.ts'
import { lacks } from './support/tools.ts'

const MIB = 1024 * 1024
const FULL = { code: 'io', message: expect.stringMatching(/the disk is full/) }

const quickOffice = () => filledOffice({ dir: temporaryFolder(MEMORY) })

function fill(disk: string) {
  expect(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(8 * MIB))).toThrow(/ENOSPC/)
  return () => rmSync(join(disk, 'filler'))
}

describe.skipIf(lacks('the right to mount', CAN_MOUNT))('on a real mount', () => {
  test('a vault whose disk fills keeps its files, gives the space back, and takes the retry', async () => {
    const disk = mountTmpfs('4m')
    const dir = temporaryFolder(MEMORY)
    const { session } = await openProfile(join(dir, 'owner'), 2)
    const path = join(disk, 'vault')
    let free = fill(disk)
    await expect(session.createVault(path, { policy: POLICY })).rejects.toMatchObject(FULL)
    free()
    await session.createVault(path, { policy: POLICY })
    const vault = await session.open(path)
    await vault.add([writeTree(join(dir, 'notes'), { a: 'kept', b: 'gone' })], { label: 'Staff' })

    const before = readImage(path)
    const large = randomBytes(5 * MIB)
    const addLarge = () => vault.add([writeTree(join(dir, 'large'), { large })], { label: 'Staff' })
    await expect(addLarge()).rejects.toMatchObject(FULL)
    free = fill(disk)
    await expect(vault.remove(['notes/b'])).rejects.toMatchObject(FULL)
    expect(differences(readImage(path), before)).toEqual([])
    expect(`${await readAll(vault, 'notes/a')}`).toBe('kept')

    free()
    remount(disk, 'size=8m')
    await addLarge()
    expect((await readAll(vault, 'large/large')).equals(large)).toBe(true)
    expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
  })

  test('an unmounted source is not taken for an empty one', async () => {
    const { vault, dir } = await quickOffice()
    const drive = join(dir, 'drive')
    mkdirSync(drive)
    await whileMounted(drive, () => vault.add([writeTree(drive, { a: 'a', 'b/c': 'c' })], { label: 'Staff' }))
    await expect(vault.add([drive], { label: 'Staff', prune: true })).rejects.toThrow(
      /empty, and on another drive/,
    )
    await vault.update({ prune: true })
    expect(await vault.list('drive')).toHaveLength(2)
  })

  test('a stick that is 60% full is updated after a rotation, and a backup once it may be cleared', async () => {
    const [stick, drive] = [mountTmpfs('5m'), mountTmpfs('5m')]
    const { vault, engine, add } = await quickOffice()
    await add('scans', 'Staff', { scan: randomBytes(3 * MIB) })
    await vault.share(['accountant'], stick)
    await vault.backup(drive)
    await vault.changePolicy({ kind: 'rotate-label', name: 'Staff' })
    expect(await vault.share(['accountant'], stick)).toMatchObject({ cleared: true })

    const before = readImage(drive)
    await expect(vault.backup(drive)).rejects.toThrow(/there is room if the old copy is cleared first/)
    expect(differences(readImage(drive), before)).toEqual([])
    expect(await vault.backup(drive, { clear: true })).toMatchObject({ cleared: true })
    for (const copy of [join(stick, 'vault'), drive]) expect((await engine.verify(copy)).ok).toBe(true)
    expect(await vault.copies()).toMatchObject(Array(2).fill({ behind: false, holdsOldKeys: false }))
  })

  test('a backup to the mount point of an unplugged drive is not taken for the one on the drive', async () => {
    const { vault, dir, add } = await quickOffice()
    const point = join(dir, 'drive')
    mkdirSync(point)
    await whileMounted(point, () => vault.backup(join(point, 'backup')))
    await add('late', 'Staff', { file: 'late' })
    for (let count = 0; count < 2; count++)
      expect((await vault.backup(join(point, 'backup'))).warnings.join()).toMatch(
        /not the drive that was used before/,
      )
    expect(await vault.copies()).toMatchObject([{ behind: true }, { behind: false }])
  })

  test('removing three small files with 3 MB free works, or names the room that it needs', async () => {
    const disk = mountTmpfs('64m')
    const { session, dir } = await quickOffice()
    await session.createVault(join(disk, 'vault'), { policy: POLICY })
    const vault = await session.open(join(disk, 'vault'))
    const tree = Object.fromEntries(Array.from({ length: 400 }, (_, at) => [at, randomBytes(50_000)]))
    await vault.add([writeTree(join(dir, 'scans'), tree)], { label: 'Staff' })
    const leave = (bytes: number) => {
      const { blocks, bfree, bsize } = statfsSync(disk)
      remount(disk, `size=${(blocks - bfree) * bsize + bytes}`)
    }
    const remove = () => vault.remove(['scans/1', 'scans/200', 'scans/399'])
    leave(3e6)
    const { message } = await remove().then(
      () => expect.unreachable(),
      (error) => error,
    )
    leave(Number(/needs about ([\d.]+) MB free/.exec(message)![1]) * 1e6)
    expect(await remove()).toMatchObject({ removed: 3 })
  })

  test.each([5, 17])(
    'a target too small for %i MiB keeps its old file and gets no partial one',
    async (size) => {
      const out = mountTmpfs('4m')
      const { add, vault } = await quickOffice()
      await add('docs', 'Staff', { report: randomBytes(size * MIB) })
      await expect(vault.extract(['docs'], { out })).rejects.toMatchObject(FULL)
      expect(readTree(out)).toEqual({})
      writeTree(out, { 'docs/report': 'the old report' })
      await expect(vault.extract(['docs'], { out, overwrite: true })).rejects.toMatchObject(FULL)
      expect(readTree(out)).toEqual({ 'docs/report': Buffer.from('the old report') })
    },
  )

  test('a profile on a full or read-only disk still reads, and refuses to write', async () => {
    const disk = mountTmpfs('1m')
    const office = await quickOffice()
    const profile = join(disk, 'profile')
    const first = await openProfile(profile)
    await first.session.recover(office.path, office.recoveryPhrase)
    await (await first.session.open(office.path)).confirmNewest()
    await first.engine.close()
    await office.add('later', 'Staff', { file: 'later' })

    for (const [spoil, cause] of [
      [() => fill(disk), /full/],
      [() => remount(disk, 'ro'), /read-only/],
    ] as const) {
      spoil()
      const { engine, session } = await openProfile(profile)
      const vault = await session.open(office.path)
      await expect(vault.remove(['later'])).rejects.toThrow(cause)
      expect(`${await readAll(vault, 'later/file')}`).toBe('later')
      await engine.close()
    }
    expect(await office.vault.verify()).toMatchObject({ ok: true, problems: [] })
  })

  test('a vault and a bundle on a read-only medium open, and a write names the cause', async () => {
    const disk = mountTmpfs('4m')
    const office = await quickOffice()
    const { file, passphrase } = await office.vault.exportBundle('intern', join(disk, 'intern.kgbundle'))
    const path = join(disk, 'vault')
    await office.vault.backup(path)
    remount(disk, 'ro')

    const { session, engine } = await openProfile(join(office.dir, 'reader'))
    await session.importBundle(file, passphrase)
    const out = join(office.dir, 'out')
    await (await session.open(path)).extract([], { out })
    expect(readTree(out)).toEqual({ 'staff/file.txt': Buffer.from('for Staff') })
    expect(await engine.verify(path)).toMatchObject({ ok: true, problems: [] })

    const owned = await office.session.open(path)
    await expect(owned.remove(['staff'])).rejects.toThrow(/read-only/)
    await expect(office.vault.exportBundle('chair', join(disk, 'chair.kgbundle'))).rejects.toThrow(
      /read-only/,
    )
    expect(await owned.backup(join(office.dir, 'rescued'))).toMatchObject({ removed: 0 })
    expect(await pathsIn(await office.session.open(join(office.dir, 'rescued')))).toHaveLength(4)
  })
})

describe('a medium that lacks features', () => {
  afterEach(() => void vi.restoreAllMocks())

  function refuseFolderSync(code: string) {
    const { fsyncSync } = fs
    vi.spyOn(fs, 'fsyncSync').mockImplementation((fd) => {
      if (fs.fstatSync(fd).isDirectory()) throw systemError(code)
      fsyncSync(fd)
    })
  }

  test.each(['EINVAL', 'ENOTSUP', 'ENOSYS', 'EPERM'])(
    'works when it answers %s to modes, dates, links and folder syncs',
    async (code) => {
      refuseFolderSync(code)
      const refused = [
        'chmodSync',
        'fchmodSync',
        'utimesSync',
        'futimesSync',
        'linkSync',
        'symlinkSync',
      ] as const
      for (const name of refused) {
        vi.spyOn(fs, name).mockImplementation(() => {
          throw systemError(code)
        })
      }
      const office = await quickOffice()
      await office.add('staff', 'Staff', { 'empty/': '' })
      await office.vault.share(['intern'], join(office.dir, 'stick'))
      const { vault } = await office.reader('intern', join(office.dir, 'stick', 'vault'))
      const out = join(office.dir, 'out')
      expect(await vault.extract([], { out })).toMatchObject({ extracted: 1, skipped: [] })
      expect(readTree(out)).toEqual({ 'staff/file.txt': Buffer.from('for Staff') })
    },
  )

  test('still reports a folder sync that fails with an I/O error', async () => {
    const { vault } = await quickOffice()
    refuseFolderSync('EIO')
    await expect(vault.remove(['staff'])).rejects.toThrow(/I\/O error/)
    expect(await pathsIn(vault)).toContain('staff/file.txt')
  })
})
