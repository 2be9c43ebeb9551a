/** Sources as people name them, and as cloud drives leave them. */
import { mkdirSync, symlinkSync } from 'node:fs'
import { join, relative } from 'node:path'
import { describe, expect, test } from 'vitest'
import { makeOffice, writeTree } from '../../support/office.ts'
import { routine } from '../../support/routine.ts'
import { NO_LINKS } from '../../support/system.ts'

const NFD = 'Café'.normalize('NFD')
const TREE = [
  'Pay (2025) May.txt',
  'Pay 2025.txt',
  `${NFD}/menu`,
  'hr/private/pay',
  'hr/rota',
  'node_modules/a',
  'x.bak',
]

async function office() {
  const made = await makeOffice()
  const source = writeTree(join(made.dir, 'docs (old)'), Object.fromEntries(TREE.map((path) => [path, path])))
  const missing = async () => {
    const stored = (await made.vault.list()).map(({ path }) => path.slice(path.indexOf('/') + 1))
    return TREE.filter((path) => !stored.includes(path))
  }
  return { ...made, source, missing }
}

describe('an exclusion leaves out what it plainly names, now and at every update', () => {
  test.each([
    ['an absolute path', (source) => join(source, 'hr', 'private'), ['hr/private/pay']],
    ['an absolute path with a wildcard', (source) => join(source, 'hr', 'r*'), ['hr/rota']],
    [
      'a path from the current folder',
      (source) => relative('.', join(source, 'hr')),
      ['hr/private/pay', 'hr/rota'],
    ],
    ['backslashes', () => 'hr\\private', ['hr/private/pay']],
    ['a backslash and a wildcard', () => 'hr\\*', ['hr/private/pay', 'hr/rota']],
    ['a backslash at the end', () => 'node_modules\\', ['node_modules/a']],
    ['brackets', () => 'Pay (2025)*', ['Pay (2025) May.txt']],
    ['brackets after a wildcard', () => '*(2025)*', ['Pay (2025) May.txt']],
    ['alternatives', () => '*.(bak|tmp)', ['x.bak']],
    ['other accents', () => 'Café', [`${NFD}/menu`]],
  ])('with %s', async (_form, pattern, gone) => {
    const { vault, source, missing } = await office()
    expect((await vault.add([source], { label: 'Staff', exclude: [pattern(source)] })).warnings).toEqual([])
    expect(await missing()).toEqual(gone)
    expect(await vault.update({})).toMatchObject({ added: 0, warnings: [] })
  })
})

test('a pattern that matches nothing is reported, and so is a name that no longer does', async () => {
  const { addAgain, rename, vault } = await routine()
  const { warnings } = await addAgain({ exclude: ['hr', '*.tmp', '/elsewhere/hr'] })
  expect(warnings).toEqual([
    expect.stringContaining('"*.tmp" matches nothing'),
    expect.stringContaining('"/elsewhere/hr"'),
  ])
  expect((await addAgain({ exclude: ['hr', '*.tmp'] })).warnings).toEqual([])
  rename('hr', 'personnel')
  expect((await vault.update({ dryRun: true })).warnings).toEqual([
    expect.stringContaining('"hr" matches nothing'),
  ])
})

test.skipIf(NO_LINKS)(
  'a source that is a link to a folder is followed, and links inside it are not',
  async () => {
    const { vault, dir, source } = await office()
    mkdirSync(join(dir, 'outside'))
    symlinkSync(join(dir, 'outside'), join(source, 'inner'), 'junction')
    symlinkSync(source, join(dir, 'shortcut'), 'junction')
    const result = await vault.add([join(dir, 'shortcut')], {
      label: 'Staff',
      exclude: [join(dir, 'shortcut', 'hr')],
    })
    expect(result).toMatchObject({ added: 5, skipped: [{ path: 'shortcut/inner' }] })
    writeTree(source, { new: 'new' })
    await vault.move(['shortcut'], 'renamed')
    expect(await vault.update({})).toMatchObject({ added: 1, unchanged: 5 })
  },
)

test.each([
  ['menu.txt', '.menu.txt.icloud', 'bplist00 and a description'],
  ['menu.txt', 'menu.txt.nextcloud', ' '],
  ['hr', 'hr.cloudf', ''],
])('%s is kept and named when a cloud drive puts %s in its place', async (name, stub, text) => {
  const owner = await routine()
  const before = await owner.labels()
  owner.delete(name)
  owner.write({ [stub]: text, 'notes.cloud': 'a file like any other' })
  for (const result of [await owner.addAgain({ prune: true }), await owner.vault.update({ prune: true })])
    expect(result).toMatchObject({
      removed: 0,
      skipped: [{ path: `office/${name}`, reason: expect.stringContaining('only online') }],
    })
  expect(await owner.labels()).toEqual({ ...before, 'notes.cloud': 'Staff' })
})

test('a path on disk leaves nothing out of another source', async () => {
  const { vault, dir, source } = await office()
  const other = writeTree(join(dir, 'other'), { 'hr/rota': 'kept' })
  expect(await vault.add([source, other], { label: 'Staff', exclude: [join(source, 'hr')] })).toMatchObject({
    added: 6,
    excluded: 1,
  })
  expect(await vault.update({})).toMatchObject({ added: 0, unchanged: 6, warnings: [] })
})
