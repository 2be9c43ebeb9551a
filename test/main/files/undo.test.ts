import { expect, test } from 'vitest'
import { actionsOf, routine } from '../../support/routine.ts'

/** All that an owner can see of the files. */
async function stateOf({ vault, read }) {
  const files = await Promise.all(
    (await vault.list()).map(async (file) => ({ ...file, text: await read(file.path) })),
  )
  const { rows } = await vault.browse({ folder: '', search: 'e', sort: 'name', offset: 0, limit: 99 })
  return {
    files,
    paths: rows.map(({ path }) => path),
    rules: await vault.rules(),
    sources: await vault.sources(),
  }
}

test('changes are undone one by one, back to the empty vault', async () => {
  const office = await routine({
    'menu.txt': 'soup',
    'hr/pay.txt': 'pay',
    'old.txt': 'old',
    'a.txt': 'moves',
    'empty/': '',
  })
  const { vault } = office
  const changes = [
    () => vault.relabel(['office/hr'], 'People'),
    () => {
      office.write({ 'menu.txt': 'salad', 'hr/new.txt': 'new' })
      office.delete('old.txt')
      office.rename('a.txt', 'hr/a.txt')
      return vault.update({ prune: true })
    },
    () => office.edit('office/menu.txt', 'stew'),
    () => vault.makeFolder('meetings', 'Board'),
    () => vault.move(['office/hr', 'office/menu.txt'], 'meetings', { takeLabel: true }),
    async () => vault.restoreVersions((await vault.versions()).slice(0, 2).map(({ id }) => id)),
    () => vault.move(['office'], 'elsewhere'),
    () => vault.remove(['elsewhere', 'meetings']),
  ]
  const states = [{ files: [], paths: [], rules: [], sources: [] }]
  for (const change of changes) {
    states.push(await stateOf(office))
    await change()
  }
  await vault.changePolicy({ kind: 'rotate-label', name: 'Board' })
  for (const state of states.reverse()) {
    await vault.undo((await vault.lastChange())!.id)
    expect(await stateOf(office)).toEqual(state)
  }
  await expect(vault.undo()).rejects.toThrow('nothing to undo')
  expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
})

test('an undone update is due again, and what an undo removes is in the history', async () => {
  const office = await routine()
  office.write({ 'menu.txt': 'salad', 'new.txt': 'new' })
  office.rename('hr', 'personnel')
  const done = actionsOf(await office.vault.update())
  expect(actionsOf(await office.vault.undo())).toEqual([
    'moved hr/pay.txt',
    'restored menu.txt',
    'removed new.txt',
  ])
  expect((await office.vault.versions()).map(({ size }) => size).sort()).toEqual([3, 5])
  expect(actionsOf(await office.vault.update())).toEqual(done)
})

test('a mistaken label is put right by undoing the add', async () => {
  const office = await routine({})
  await office.add('menus', 'Board', { monday: 'soup' })
  await office.vault.undo()
  expect(await office.add('menus', 'Staff', {})).toMatchObject({
    changes: [{ action: 'added', label: 'Staff' }],
  })
})

test('a relabel is passed over unless it is named, and nothing comes back wider for that', async () => {
  const office = await routine({ 'hr/pay.txt': 'pay', 'hr/leave.txt': 'leave', 'plans/merger.txt': 'merger' })
  const { vault } = office
  await vault.remove(['office/hr/pay.txt'])
  const removal = (await vault.lastChange())!.id
  await vault.move(['office/plans'], 'office/strategy')
  await vault.relabel(['office/hr', 'office/strategy'], 'Board')
  await expect(vault.undo(removal)).rejects.toMatchObject({ code: 'changed' })
  for (const _ of [1, 2]) await vault.undo()
  office.write({ 'plans/next.txt': 'next' })
  await vault.update()
  expect(await office.labels()).toEqual({
    'hr/leave.txt': 'Board',
    'hr/pay.txt': 'Board',
    'plans/merger.txt': 'Board',
    'plans/next.txt': 'Board',
  })
})

test('with no history, a move is undone and a removal is not', async () => {
  const { vault } = await routine()
  await vault.keepHistory(0)
  await vault.move(['office/menu.txt'], 'lunch.txt')
  expect(actionsOf(await vault.undo())).toEqual(['moved menu.txt'])
  await vault.move(['office/hr'], 'hr')
  await vault.remove(['office/menu.txt'])
  await expect(vault.undo()).rejects.toThrow('keeps no history')
  expect(JSON.stringify(await vault.log())).not.toMatch(/menu|lunch/)
})

test('undoing a restore takes back the label that it gave', async () => {
  const office = await routine()
  await office.vault.relabel(['office/hr'], 'People')
  await office.edit('office/hr/pay.txt', 'edited')
  await office.vault.restoreVersions([(await office.vault.versions())[0].id], 'Finance')
  await office.vault.undo()
  expect([await office.read('office/hr/pay.txt'), await office.labels()]).toMatchObject([
    'edited',
    { 'hr/pay.txt': 'People' },
  ])
})
