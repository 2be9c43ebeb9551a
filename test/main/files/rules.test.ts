/** Folders carry labels. Board reads Finance and People, and both read Staff. */
import { chmodSync, statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { pathsIn, POLICY, writeTree } from '../../support/office.ts'
import { actionsOf, routine } from '../../support/routine.ts'

const heldBack = (path: string, why = /held back/) => ({ path, reason: expect.stringMatching(why) })

describe.each(['add', 'update'])('on a second %s', (how) => {
  const again = (office) => (how === 'add' ? office.addAgain() : office.vault.update())

  test('a new file takes the label of its relabelled folder', async () => {
    const office = await routine()
    await office.vault.relabel(['office/hr'], 'People')
    office.write({ 'hr/2027/next.txt': 'next', 'rota.txt': 'rota' })
    expect(await again(office)).toMatchObject({ added: 2, unchanged: 2, skipped: [] })
    expect(await pathsIn((await office.reader('intern')).vault)).toEqual([
      'office/menu.txt',
      'office/rota.txt',
    ])
    expect((await office.labels())['hr/2027/next.txt']).toBe('People')
  })

  test('an edited file is stored under the label that it has', async () => {
    const office = await routine()
    await office.vault.relabel(['office/menu.txt'], 'Board')
    office.write({ 'menu.txt': 'caviar' })
    expect((await again(office)).changes).toEqual([
      { path: 'office/menu.txt', action: 'updated', label: 'Board' },
    ])
    expect(await office.read('office/menu.txt')).toBe('caviar')
  })

  test('a rule outlives its files, whether they were removed or moved', async () => {
    const office = await routine({ 'hr/pay.txt': 'pay', 'plan.txt': 'plan', 'menu.txt': 'soup' })
    await office.vault.relabel(['office/hr'], 'People')
    await office.vault.relabel(['office/plan.txt'], 'Board')
    await office.vault.move(['office/hr'], 'personnel')
    await office.vault.remove(['office/plan.txt'], { forever: true })
    await again(office)
    expect(await office.labels()).toEqual({
      'hr/pay.txt': 'People',
      'menu.txt': 'Staff',
      'plan.txt': 'Board',
      'personnel/pay.txt': 'People',
    })
  })

  test('a file that was moved away and then narrowed does not return under its old label', async () => {
    const office = await routine()
    await office.vault.move(['office/hr/pay.txt'], 'pay.txt')
    await office.vault.relabel(['pay.txt'], 'Board')
    await again(office)
    expect((await office.labels())['hr/pay.txt']).toBe('Board')
  })
})

test('folders are labelled in the same commit that adds them', async () => {
  const { vault, dir, labels } = await routine({})
  const tree = writeTree(join(dir, 'firm'), { 'a/x': '1', 'a/b/y': '2', 'c/z': '3', 'empty/': '' })
  expect(await vault.outline([tree], {})).toMatchObject([
    { path: 'firm', files: 3 },
    { path: 'firm/a', files: 2 },
    {},
    {},
    { files: 0 },
  ])
  const folderLabels = [
    { path: 'firm/a', label: 'Board' },
    { path: 'firm/a/b', label: 'Staff' },
    { path: 'firm/empty', label: 'People' },
  ]
  const before = (await vault.log()).length
  await vault.add([tree], { label: 'Finance', folderLabels })
  expect(await vault.log()).toHaveLength(before + 1)
  writeTree(tree, { 'empty/new': '4', 'a/b/new': '5' })
  await vault.update()
  expect(await labels()).toEqual({
    'firm/a/x': 'Board',
    'firm/a/b/y': 'Staff',
    'firm/a/b/new': 'Staff',
    'firm/c/z': 'Finance',
    'firm/empty/new': 'People',
  })
  await expect(
    vault.add([tree], { label: 'Finance', folderLabels: [{ path: 'firm/a', label: 'Staff' }] }),
  ).rejects.toThrow('relabel it')
})

test('the label may be left out where a rule covers every file', async () => {
  const { vault, dir, labels } = await routine()
  await vault.relabel(['office/hr'], 'People')
  const note = join(writeTree(join(dir, 'desk'), { 'note.txt': 'note' }), 'note.txt')
  await expect(vault.add([note], {})).rejects.toMatchObject({
    code: 'bad-input',
    message: expect.stringMatching(/name the label/),
  })
  await vault.add([note], { to: 'office/hr' })
  expect((await labels())['hr/note.txt']).toBe('People')
})

describe('a label that contradicts the rule at the source', () => {
  test('skips what is there, and holds new files back if it is not narrower', async () => {
    const office = await routine()
    await office.vault.relabel(['office'], 'Finance')
    office.write({ 'new.txt': 'new', 'menu.txt': 'edited' })
    for (const label of ['Staff', 'People']) {
      const result = await office.addAgain({ label })
      expect(result.skipped).toEqual([
        heldBack('office/hr/pay.txt', /already/),
        heldBack('office/menu.txt', /already/),
        heldBack('office/new.txt'),
      ])
    }
    expect(actionsOf(await office.vault.update())).toEqual(['updated menu.txt', 'added new.txt'])
    expect(new Set(Object.values(await office.labels()))).toEqual(new Set(['Finance']))
  })

  test('is taken by new files if it is narrower, in later updates too, until the folder is relabelled', async () => {
    const office = await routine()
    office.write({ one: '1' })
    await office.addAgain({ label: 'Board' })
    office.write({ two: '2' })
    await office.vault.update()
    expect(await office.labels()).toMatchObject({ one: 'Board', two: 'Board', 'menu.txt': 'Staff' })
    await office.vault.relabel(['office'], 'Staff', { keepNarrower: true })
    office.write({ three: '3' })
    await office.vault.update()
    expect(await office.labels()).toMatchObject({ one: 'Board', three: 'Staff' })
  })
})

test("another source gets no wider label from the first one's rules, however often it is added", async () => {
  const { vault, dir, labels, read } = await routine({})
  const year = (name: string) =>
    writeTree(join(dir, name, 'accounts'), { 'public/summary': `summary ${name}`, [`public/${name}`]: name })
  await vault.add([year('2025')], { label: 'Finance' })
  await vault.relabel(['accounts/public'], 'Staff')
  const next = year('2026')
  for (const run of [
    () => vault.add([next], { label: 'Finance' }),
    () => vault.add([next], { label: 'Finance' }),
    () => vault.update(),
  ]) {
    expect((await run()).skipped).toEqual([
      heldBack('accounts/public/2026'),
      heldBack('accounts/public/summary'),
    ])
  }
  expect(await read('accounts/public/summary')).toBe('summary 2025')
  await vault.add([join(next, 'public/2026')], { label: 'Staff', to: 'accounts/public' })
  expect((await labels())['accounts/public/2026']).toBe('Staff')
  await vault.relabel(['accounts/public'], 'Staff')
  expect(actionsOf(await vault.update())).toEqual(['kept-both accounts/public/summary (from source)'])
})

test('removing a whole source drops the rule that add set on it, and no other', async () => {
  const office = await routine()
  const { vault } = office
  await vault.relabel(['office/hr'], 'People')
  await vault.remove(['office'])
  expect([await vault.rules(), await vault.sources()]).toEqual([[{ path: 'office/hr', label: 'People' }], []])
  expect(await vault.update()).toMatchObject({ added: 0, warnings: [expect.stringContaining('no source')] })
  await office.addAgain({ label: 'Board' })
  await vault.remove(['office'])
  expect((await office.addAgain()).skipped).toEqual([])
  expect(await office.labels()).toEqual({ 'hr/pay.txt': 'People', 'menu.txt': 'Staff' })
})

test('a source inside another keeps its rule when it is removed, since the outer one fills it again', async () => {
  const office = await routine({ 'menu.txt': 'soup' })
  office.write({ 'hr/pay.txt': 'pay' })
  await office.vault.add([office.at('hr')], { label: 'People', to: 'office' })
  expect(await office.vault.update()).toMatchObject({ unchanged: 2, changes: [] })
  await office.vault.remove(['office/hr'], { forever: true })
  await office.vault.update()
  expect((await office.labels())['hr/pay.txt']).toBe('People')
})

describe('when a label is deleted', () => {
  const withoutPeople = {
    labels: [
      { name: 'Board', reads: ['Finance'] },
      { name: 'Finance', reads: ['Staff'] },
      { name: 'Staff', reads: [] },
    ],
    users: POLICY.users.map((user) => (user.name === 'recruiter' ? { ...user, labels: ['Staff'] } : user)),
  }

  test('its rules follow its files, and the preview and the log name who gains them', async () => {
    const { vault } = await routine()
    await vault.relabel(['office/hr'], 'People')
    const change = (dryRun) =>
      vault.changePolicy(
        { kind: 'apply', policy: withoutPeople },
        { moveFiles: [{ from: 'People', to: 'Staff' }], dryRun },
      )
    expect((await change(true)).movedFiles).toEqual([
      { from: 'People', to: 'Staff', files: 1, gainedBy: ['accountant', 'intern'] },
    ])
    await change(false)
    expect((await vault.log()).at(-1)!.summary).toContain(
      '1 file of People moved to Staff, and now also read by accountant, intern',
    )
    expect(await vault.rules()).toContainEqual({ path: 'office/hr', label: 'Staff' })
  })

  test('with no heir, its rules hold files back until the place is relabelled', async () => {
    const office = await routine()
    await office.vault.relabel(['office/hr'], 'People')
    await office.vault.remove(['office/hr'])
    await office.vault.changePolicy({ kind: 'apply', policy: withoutPeople })
    expect((await office.vault.update()).skipped).toEqual([heldBack('office/hr/pay.txt')])
    await office.vault.relabel(['office'], 'Finance')
    expect((await office.vault.update()).skipped).toEqual([heldBack('office/hr/pay.txt')])
    await office.vault.relabel(['office/hr'], 'Board')
    await office.vault.update()
    expect((await office.labels())['hr/pay.txt']).toBe('Board')
  })
})

test('relabelling a folder can keep the narrower labels inside it, and always keeps rules that have no files', async () => {
  const office = await routine({ 'menu.txt': 'soup', 'hr/pay.txt': 'pay', 'plans/merger.txt': 'merger' })
  const { vault } = office
  await vault.relabel(['office/hr'], 'People')
  await vault.relabel(['office/plans'], 'Board')
  await vault.remove(['office/plans'], { forever: true })
  const narrower = [{ label: 'People', files: 1 }]
  expect(await vault.relabel(['office'], 'Finance', { keepNarrower: true })).toEqual({
    relabelled: 1,
    narrower,
  })
  expect(await vault.relabel(['office'], 'Finance')).toEqual({ relabelled: 1, narrower })
  expect(await vault.rules()).toEqual([
    { path: 'office', label: 'Finance' },
    { path: 'office/plans', label: 'Board' },
  ])
})

describe('moving', () => {
  test("says when a label is not the new folder's, and takes that label only when asked", async () => {
    const { vault, labels } = await routine({ 'a.txt': 'a', 'b/plain.txt': 'b', 'b/hr/pay.txt': 'pay' })
    await vault.makeFolder('accounts', 'Finance')
    await vault.relabel(['office/b/hr'], 'People')
    const differing = [{ path: 'accounts/a.txt', label: 'Staff', folderLabel: 'Finance' }]
    expect(await vault.move(['office/a.txt'], 'accounts')).toEqual({ moved: 1, differing })
    await vault.move(['office/b'], 'accounts', { takeLabel: true })
    expect(await labels()).toEqual({
      'accounts/a.txt': 'Staff',
      'accounts/b/plain.txt': 'Finance',
      'accounts/b/hr/pay.txt': 'People',
    })
    await vault.update()
    expect(await labels()).toMatchObject({
      'a.txt': 'Staff',
      'b/plain.txt': 'Finance',
      'b/hr/pay.txt': 'People',
    })
  })

  test('thirty items takes one commit, or none if one of them cannot move', async () => {
    const names = Array.from({ length: 30 }, (_, at) => `${at}.txt`)
    const { vault } = await routine({
      ...Object.fromEntries(names.map((name) => [name, name])),
      'full/7.txt': 'taken',
    })
    const [paths, before] = [names.map((name) => `office/${name}`), (await vault.log()).length]
    await expect(vault.move(paths, 'office/full')).rejects.toMatchObject({ code: 'exists' })
    await expect(vault.move(['office/7.txt', 'office/full/7.txt'], 'both')).rejects.toMatchObject({
      code: 'exists',
    })
    expect(await vault.move(paths, 'archive')).toMatchObject({ moved: 30 })
    expect(await vault.log()).toHaveLength(before + 1)
  })

  test('a whole source takes its updates, rules and exclusions along', async () => {
    const office = await routine()
    await office.addAgain({ exclude: ['office/private'] })
    await office.vault.relabel(['office/hr'], 'People')
    await office.vault.move(['office'], 'firm/head office')
    office.write({ 'hr/new.txt': 'new', 'private/diary.txt': 'diary' })
    expect((await office.vault.update()).changes).toEqual([
      { path: 'firm/head office/hr/new.txt', action: 'added', label: 'People' },
    ])
  })
})

test('a new folder stays when it is emptied, and gives its label to what is added', async () => {
  const { vault, at, labels } = await routine()
  await expect(vault.makeFolder('loose')).rejects.toThrow('name the label')
  await expect(vault.makeFolder('office/hr')).rejects.toMatchObject({ code: 'exists' })
  await vault.makeFolder('office/minutes', 'Board')
  await vault.add([at('menu.txt')], { to: 'office/minutes' })
  expect((await labels())['minutes/menu.txt']).toBe('Board')
  await vault.remove(['office/minutes/menu.txt'])
  await vault.update({ prune: true })
  const { rows, folderLabel } = await vault.browse({ folder: 'office', sort: 'name', offset: 0, limit: 9 })
  expect([folderLabel, rows.map((row) => row.folderLabel)]).toEqual(['Staff', ['Staff', 'Board', undefined]])
})

test.skipIf(process.platform === 'win32')(
  'folders keep their mode and date for every reader, through a relabel, a move and an undo',
  async () => {
    const office = await routine({ 'private/hr/pay.txt': 'pay' })
    chmodSync(office.at('private'), 0o700)
    utimesSync(office.at('private'), 1_300_000_000, 1_300_000_000)
    await office.vault.update()
    await office.vault.relabel(['office/private/hr/pay.txt'], 'People')
    await office.vault.move(['office/private'], 'moved')
    await office.vault.remove(['moved'])
    await office.vault.undo()
    await (await office.reader('recruiter')).vault.extract([], { out: join(office.dir, 'out') })
    const { mode, mtime } = statSync(join(office.dir, 'out', 'moved'))
    expect([mode & 0o777, mtime.getFullYear()]).toEqual([0o700, 2011])
    const intern = (await office.reader('intern')).vault
    expect((await intern.browse({ folder: '', sort: 'name', offset: 0, limit: 9 })).rows).toEqual([])
  },
)
