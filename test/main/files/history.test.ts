import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { readWithPhrase } from '../../format/reader/vault.ts'
import { copyOf, packsIn } from '../../support/folders.ts'
import { damageLargestObject } from '../../support/objects.ts'
import { openProfile, pathsIn, POLICY, readAll, writeTree } from '../../support/office.ts'
import { packBytes, packIds } from '../../support/packs.ts'
import { routine } from '../../support/routine.ts'

afterEach(() => void vi.useRealTimers())

const idsOf = async (vault, path?: string) => (await vault.versions(path)).map(({ id }) => id)

test('what is replaced or removed leaves its readers at once, and can be brought back', async () => {
  const office = await routine()
  const { vault, read } = office
  const intern = await office.reader('intern')
  office.write({ 'menu.txt': 'salad' })
  await vault.update()
  await vault.remove(['office/hr'])
  expect(await pathsIn(intern.vault)).toEqual(['office/menu.txt'])
  await expect(intern.vault.versions()).rejects.toMatchObject({ code: 'not-owner' })
  expect(await vault.versions()).toMatchObject([
    { path: 'office/hr/pay.txt', label: 'Staff', size: 11, deleted: true },
    { path: 'office/menu.txt', size: 4, deleted: false },
  ])
  expect((await vault.status()).history).toEqual({ keepDays: 30, versions: 2, bytes: 15 })
  expect((await vault.log()).at(-1)).toMatchObject({
    summary: '1 file removed (office/hr/pay.txt)',
    files: [{ action: 'removed' }],
  })

  await vault.restoreVersions(await idsOf(vault))
  expect([await read('office/menu.txt'), `${await readAll(intern.vault, 'office/hr/pay.txt')}`]).toEqual([
    'soup',
    'the payroll',
  ])
  expect(await read({ version: (await idsOf(vault))[0] })).toBe('salad')
  expect((await vault.versions()).filter(({ deleted }) => deleted)).toEqual([])
  await expect(vault.restoreVersions(['000000000001'])).rejects.toMatchObject({ code: 'not-found' })
})

test('a rotation leaves it alone, a share never carries it, and the phrase opens it in a backup', async () => {
  const office = await routine({ large: randomBytes(3_000_000), small: 'small' })
  const { vault, dir, path } = office
  await office.reader('intern')
  await vault.remove(['office/large'])
  const [history] = Object.entries(packsIn(path)).find(([, bytes]) => bytes.length > 1e6)!
  expect(await vault.changePolicy({ kind: 'remove-user', name: 'intern' })).toMatchObject({
    reencryptBytes: 5,
  })
  expect(Object.keys(packsIn(path))).toContain(history)
  await vault.share(['chair'], join(dir, 'stick'))
  expect(packBytes(join(dir, 'stick', 'vault'))).toBeLessThan(2000)
  await vault.backup(join(dir, 'backup'))
  const { session } = await openProfile(join(dir, 'new machine'))
  await session.recover(join(dir, 'backup'), office.recoveryPhrase)
  const recovered = await session.open(join(dir, 'backup'))
  expect(await readAll(recovered, { version: (await idsOf(recovered))[0] })).toHaveLength(3_000_000)
})

describe('a version comes back', () => {
  async function removedUnder(first: string, later?: string) {
    const office = await routine({ 'hr/pay.txt': 'pay', 'hr/stays.txt': 'stays' })
    await office.vault.relabel(['office/hr'], first)
    await office.vault.remove(['office/hr/pay.txt'])
    if (later) await office.vault.relabel(['office/hr'], later)
    return {
      ...office,
      restore: async (label?: string) =>
        (await office.vault.restoreVersions(await idsOf(office.vault), label)).changes[0].label,
    }
  }

  test.each([
    ['People', undefined, 'People'],
    ['Staff', 'People', 'People'],
    ['Board', 'Staff', 'Board'],
  ])('from %s, where the rule is now %s, as %s', async (first, later, label) => {
    expect(await (await removedUnder(first, later)).restore()).toBe(label)
  })

  test("under a label of the owner's choice, where neither is narrower or its own is gone", async () => {
    const { restore, vault } = await removedUnder('People', 'Finance')
    await expect(restore()).rejects.toMatchObject({ code: 'label-needed' })
    await expect(vault.undo()).rejects.toMatchObject({ code: 'label-needed' })
    const labels = [
      { name: 'Board', reads: ['Finance'] },
      ...POLICY.labels.filter(({ name }) => /Finance|Staff/.test(name)),
    ]
    await vault.changePolicy({ kind: 'apply', policy: { labels, users: [] } })
    expect(await vault.versions()).toMatchObject([{ label: null }])
    await expect(restore()).rejects.toMatchObject({ code: 'label-needed' })
    expect(await restore('Board')).toBe('Board')
  })

  test('to where its file is now, and no wider than that is', async () => {
    const { vault, edit, read, labels } = await routine()
    await edit('office/menu.txt', 'salad')
    await vault.move(['office/menu.txt'], 'lunch.txt')
    await vault.relabel(['lunch.txt'], 'Board')
    await vault.restoreVersions(await idsOf(vault, 'lunch.txt'))
    expect([await read('lunch.txt'), await labels()]).toEqual([
      'soup',
      { 'lunch.txt': 'Board', 'hr/pay.txt': 'Staff' },
    ])
  })

  test('beside a folder that has its name, or another version of the same file', async () => {
    const office = await routine({ x: 'one' })
    await office.edit('office/x', 'two')
    await office.vault.remove(['office/x'])
    await office.vault.makeFolder('office/x')
    await office.vault.restoreVersions(await idsOf(office.vault))
    expect([await office.read('office/x (restored)'), await office.read('office/x (restored 2)')]).toEqual([
      'two',
      'one',
    ])
  })
})

describe('erasing', () => {
  const ERASERS = {
    'rm --forever': (vault) => vault.remove(['office/sacking'], { forever: true }),
    erase: async (vault) => (
      await vault.remove(['office/sacking']),
      vault.eraseVersions({ path: 'office/sacking' })
    ),
    'erasing its last version': async (vault) => (
      await vault.remove(['office/sacking']),
      vault.eraseVersions({ ids: (await idsOf(vault)).slice(0, 1) })
    ),
    'keeping nothing': async (vault) => (await vault.remove(['office/sacking']), vault.keepHistory(0)),
  }

  test.each(Object.keys(ERASERS))(
    'by %s leaves no byte and no name of the file, and names the copies',
    async (how) => {
      const office = await routine({ dismissal: randomBytes(50_000), other: 'one' })
      const { vault, dir, path } = office
      office.write({ dismissal: randomBytes(50_000), other: 'two' })
      await vault.update()
      await vault.move(['office/dismissal'], 'office/sacking')
      await vault.backup(join(dir, 'backup'))
      expect(await ERASERS[how](vault)).toMatchObject({ copies: [join(dir, 'backup')] })
      expect(packBytes(path)).toBeLessThan(3000)
      expect((await vault.versions()).map((version) => version.path)).toEqual(
        how === 'keeping nothing' ? [] : ['office/other'],
      )
      const { state } = readWithPhrase(path, office.recoveryPhrase)
      expect(JSON.stringify(state)).toMatch(/office\/other/)
      expect(JSON.stringify(state)).not.toMatch(/dismissal|sacking/)
      await expect(vault.undo()).rejects.toThrow('nothing to undo')
      expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
    },
  )
})

describe('versions expire', () => {
  const DAY = 86_400_000
  /** A file is removed on one day, and the vault is written to on each of the others. Returns the versions left after each. */
  async function afterWrites(removedOn: number, days: number[]) {
    const { vault, path } = await routine()
    const start = Date.now() + 1000
    const on = (day: number) => vi.useFakeTimers({ toFake: ['Date'], now: start + day * DAY })
    on(removedOn)
    await vault.remove(['office/menu.txt'])
    const left = []
    for (const [at, day] of days.entries()) {
      on(day)
      await vault.changePolicy({ kind: 'add-user', name: `user ${at}`, labels: [] })
      left.push((await vault.versions()).length)
      expect(packIds(path)).toHaveLength(1 + left.at(-1)!)
    }
    return left
  }

  test('at the second write that finds them overdue', async () => {
    expect(await afterWrites(0, [29, 31, 32])).toEqual([1, 1, 0])
  })

  test('not for a clock that is far ahead during one sitting', async () => {
    expect(await afterWrites(0, [1, 9000, 9000.01, 9000.2, 2, 3, 31, 32])).toEqual([1, 1, 1, 1, 1, 1, 1, 0])
  })

  test.each([-9000, 9000])(
    'by the next sound date, if the clock was %i days out when they ended',
    async (day) => {
      expect(await afterWrites(day, [5, 6, 34, 36, 37])).toEqual([1, 1, 1, 1, 0])
    },
  )
})

test('damage to a version is reported as that, and does not stand in the way', async () => {
  const office = await routine({ large: randomBytes(3_000_000), spoilt: randomBytes(2_500_000) })
  const { vault, path } = office
  await vault.remove(['office/large'])
  damageLargestObject(path)
  expect(await vault.verify()).toMatchObject({
    ok: false,
    problems: [{ files: ['office/large (an earlier version)'] }],
  })
  expect(await vault.repair({ dropLost: true })).toMatchObject({
    ok: true,
    dropped: ['office/large (an earlier version)'],
  })
  damageLargestObject(path)
  expect(await vault.remove(['office/spoilt'])).toEqual({ removed: 1 })
  expect([await vault.versions(), (await vault.verify()).problems]).toEqual([[], []])
})

test("restoring a fork keeps both branches' versions and the narrower of their rules", async () => {
  const office = await routine()
  const { vault, dir, path } = office
  const { session } = await openProfile(join(dir, 'laptop'))
  await session.recover(copyOf(path, join(dir, 'other')), office.recoveryPhrase)
  const other = await session.open(join(dir, 'other'))
  await other.confirmNewest()
  await other.add([writeTree(join(dir, 'notes'), { note: 'a note' })], { label: 'Finance' })
  await other.remove(['notes'])
  await other.makeFolder('office/minutes', 'Board')
  await vault.changePolicy({ kind: 'add-user', name: 'clerk', labels: [] })
  copyOf(other.path, path)
  await vault.restore()
  expect(await office.read({ version: (await idsOf(vault))[0] })).toBe('a note')
  expect(await vault.rules()).toContainEqual({ path: 'office/minutes', label: 'Board' })
})
