/** Updating from remembered sources, beside contents that came from elsewhere. */
import { randomBytes } from 'node:crypto'
import { renameSync, rmSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { pathsIn, readTree, writeTree } from '../../support/office.ts'
import { actionsOf, routine } from '../../support/routine.ts'

test('one commit refreshes every source, after a dry run that lists the same and writes nothing', async () => {
  const office = await routine({ 'menu.txt': 'soup', 'old.txt': 'old', 'a.txt': 'moves' })
  const { vault } = office
  await office.add('board', 'Board', { 'plan.txt': 'plan' })
  writeTree(join(office.dir, 'source/board'), { 'new.txt': 'new' })
  office.write({
    'menu.txt': 'salad',
    '.DS_Store': 'x',
    'Thumbs.db': 'x',
    '~$menu.docx': 'x',
    '.~lock.menu.odt#': 'x',
  })
  office.delete('old.txt')
  office.rename('a.txt', 'b.txt')
  const before = readTree(office.path)
  const { digest, ...preview } = await vault.update({ dryRun: true })
  expect(actionsOf(preview)).toEqual([
    'added board/new.txt',
    'moved b.txt',
    'updated menu.txt',
    'gone old.txt',
  ])
  expect([preview.excluded, readTree(office.path)]).toEqual([4, before])
  await expect(vault.update({ prune: true, expect: digest })).rejects.toMatchObject({ code: 'changed' })

  const commits = (await vault.log()).length
  expect(await vault.update({ expect: digest })).toEqual(preview)
  expect(await vault.log()).toHaveLength(commits + 1)
  expect(actionsOf(await vault.update())).toEqual(['gone old.txt'])
  expect(await vault.log()).toHaveLength(commits + 1)
})

test('pruning covers every label, and spares what never came from the source or lies outside the path', async () => {
  const office = await routine({ 'a/x': 'x', 'a/y': 'y', 'b/z': 'z', stays: 's' })
  const { vault } = office
  await vault.relabel(['office/a/x'], 'Board')
  const scan = join(writeTree(join(office.dir, 'desk'), { scan: 'a scan' }), 'scan')
  await vault.add([scan], { to: 'office/a' })
  rmSync(scan)
  for (const path of ['a', 'b']) office.delete(path)
  expect(await vault.update({ path: 'office/a', prune: true })).toMatchObject({ removed: 2, skipped: [] })
  expect(await pathsIn(vault)).toEqual(['office/a/scan', 'office/b/z', 'office/stays'])
  await expect(vault.update({ path: 'elsewhere' })).rejects.toMatchObject({ code: 'not-found' })
  await expect(vault.update({ path: 'office/typo' })).rejects.toMatchObject({ code: 'not-found' })
})

test('a missing source is named and left alone, until it is added from its new place or forgotten', async () => {
  const office = await routine()
  const { vault } = office
  const moved = join(writeTree(join(office.dir, 'new drive'), {}), 'office')
  renameSync(office.at(), moved)
  expect(await vault.update({ prune: true })).toMatchObject({
    removed: 0,
    skipped: [{ path: 'office', reason: expect.stringMatching(/is missing/) }],
  })
  expect(await vault.add([moved], {})).toMatchObject({ unchanged: 2, warnings: [] })
  writeTree(moved, { 'menu.txt': 'salad' })
  expect(actionsOf(await vault.update())).toEqual(['updated menu.txt'])
  await vault.forgetSource('office')
  expect(await vault.sources()).toEqual([])
})

const WAYS = {
  'an add from elsewhere': ({ vault, dir }) =>
    vault.add([join(writeTree(join(dir, 'desk'), { 'menu.txt': 'newer' }), 'menu.txt')], { to: 'office' }),
  'an edit in place': (office) => office.edit('office/menu.txt', 'newer'),
  async 'a version from the history'(office) {
    for (const text of ['newer', 'soup']) await office.vault.add([office.write({ 'menu.txt': text })], {})
    await office.vault.restoreVersions([(await office.vault.versions())[0].id])
  },
}

describe.each(Object.keys(WAYS))('after %s', (way) => {
  test('the old source changes nothing, even with a new date, and a changed one is kept beside it', async () => {
    const office = await routine()
    const { vault, read } = office
    await WAYS[way](office)
    expect([(await office.addAgain({ prune: true })).changes, (await vault.update()).changes]).toEqual([
      [],
      [],
    ])
    utimesSync(office.at('menu.txt'), 1e9, 1e9)
    expect((await vault.update()).changes).toEqual([])

    for (const text of ['stew', 'pie']) {
      office.write({ 'menu.txt': text })
      expect(await vault.update({ prune: true })).toMatchObject({
        changes: [{ action: 'kept-both' }],
        warnings: [expect.stringMatching(/changed both/)],
      })
      expect([await read('office/menu.txt'), await read('office/menu (from source).txt')]).toEqual([
        'newer',
        text,
      ])
    }
    expect((await office.addAgain({ prune: true })).changes).toEqual([])
    await vault.remove(['office/menu (from source).txt'])
    expect((await vault.update()).changes).toEqual([])
    office.delete('menu.txt')
    await vault.update({ prune: true })
    expect(await read('office/menu.txt')).toBe('newer')
  })
})

test('another folder of the same name warns of what it replaces, and the history keeps that', async () => {
  const { vault, dir, read } = await routine({})
  const year = (name: string) => [
    writeTree(join(dir, name, 'accounts'), { ledger: `ledger ${name}`, [name]: 'same' }),
  ]
  await vault.add(year('2025'), { label: 'Finance' })
  const result = await vault.add(year('2026'), { label: 'Finance' })
  expect(result).toMatchObject({
    added: 1,
    updated: 1,
    moved: 0,
    warnings: [expect.stringMatching(/replaces 1 file .*accounts\/ledger.*history keeps/)],
  })
  expect(await read({ version: (await vault.versions())[0]!.id })).toBe('ledger 2025')
  await vault.undo()
  expect([await read('accounts/ledger'), (await vault.sources()).at(-1)!.source]).toEqual([
    'ledger 2025',
    join(dir, '2025', 'accounts'),
  ])
})

describe('a large add', () => {
  const MIB = 1024 ** 2
  async function large(files: number, size: number) {
    const office = await routine({})
    const noise = randomBytes(size)
    office.write(Object.fromEntries(Array.from({ length: files }, (_, at) => [`${at}`, noise.subarray(at)])))
    return office
  }

  test('that is cancelled past halfway keeps what was finished', async () => {
    const { vault, at } = await large(12, 4 * MIB)
    const stop = new AbortController()
    const task = {
      signal: stop.signal,
      onProgress: ({ phase, done, total }) => phase === 'encrypt' && done > total / 2 && stop.abort(),
    }
    await expect(vault.add([at()], { label: 'Staff' }, task)).rejects.toMatchObject({
      code: 'cancelled',
      message: expect.stringMatching(/finished is saved \(6 files\)/),
    })
    expect(await vault.add([at()], { label: 'Staff' })).toMatchObject({ unchanged: 6, added: 6 })
    expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
  })

  test('is committed in parts, which one undo reverses', async () => {
    const { vault, at } = await large(6, 44 * MIB)
    const before = (await vault.log()).length
    expect(await vault.add([at()], { label: 'Staff' })).toMatchObject({ added: 6 })
    expect((await vault.log()).length - before).toBe(2)
    expect((await vault.undo()).changes).toHaveLength(6)
  })
})
