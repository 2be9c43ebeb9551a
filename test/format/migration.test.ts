/** The frozen vaults of format 1, on their way to format 2. */
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { inferRules } from '../../main/read/infer-rules.ts'
import { Hierarchy } from '../../main/read/hierarchy.ts'
import { packsIn, storedIn } from '../support/folders.ts'
import { openProfile, readTree, temporaryFolder, writeTree } from '../support/office.ts'
import { thaw } from './frozen.ts'
import { readWithBundle, readWithPhrase } from './reader/vault.ts'

async function thawed(name = 'vault') {
  const dir = temporaryFolder()
  const { vaults } = thaw(dir)
  const path = join(dir, name)
  const open = async (profile: string) => (await openProfile(join(dir, profile))).session.open(path)
  return { dir, path, open, owner: await open('owner'), ...vaults[name] }
}

async function extracted(vault) {
  const out = temporaryFolder()
  expect(await vault.extract([], { out })).toMatchObject({ skipped: [] })
  return readTree(out)
}

test.each(['vault', 'vault-aes'])(
  '%s reads as it is, and its first write migrates it with no pack or bundle changed',
  async (name) => {
    const { dir, path, open, owner, words, recoveryPhrase } = await thawed(name)
    const [stored, packs, reader] = [readTree(path), packsIn(path), await open('reader')]
    const [all, theirs, rules] = [await extracted(owner), await extracted(reader), await owner.rules()]
    await owner.backup(join(dir, 'backup'))
    expect([(await owner.status()).format, await owner.versions(), readTree(path)]).toEqual([1, [], stored])

    await owner.changePolicy({ kind: 'add-user', name: 'clerk', labels: ['Staff'] })
    expect(await owner.status()).toMatchObject({ format: 2, history: { keepDays: 0 } })
    expect(await owner.notices()).toContainEqual({
      kind: 'upgraded',
      message: expect.stringContaining('readers need this release'),
    })
    expect((await (await open('owner')).notices()).map(({ kind }) => kind)).not.toContain('upgraded')
    expect([packsIn(path), await owner.rules()]).toEqual([packs, rules])
    expect([await extracted(owner), await extracted(reader), await reader.notices()]).toEqual([
      all,
      theirs,
      [],
    ])
    expect(Object.keys(readWithBundle(path, join(dir, `${name}.kgbundle`), words).entries)).toEqual(
      expect.arrayContaining(Object.keys(theirs)),
    )
    expect(await owner.verify()).toMatchObject({ ok: true })

    const { state } = readWithPhrase(path, recoveryPhrase)
    expect(state.users.filter(({ changed }) => changed).map((user) => [user.name, user.changed])).toEqual([
      ['clerk', state.log.at(-1).id],
    ])
    expect(state.labels.filter(({ changed }) => changed)).toEqual([])
    await owner.backup(join(dir, 'backup'))
    expect(storedIn(join(dir, 'backup'))).toEqual(storedIn(path))
  },
)

test('a migrated vault keeps nothing of a removed file until its owner chooses to', async () => {
  const { owner } = await thawed()
  const [first, second] = (await owner.list()).filter(({ size }) => size > 0)
  await owner.remove([first.path])
  expect([await owner.versions(), JSON.stringify(await owner.log()).includes(first.path)]).toEqual([
    [],
    false,
  ])
  await owner.keepHistory(30)
  await owner.remove([second.path])
  await owner.undo()
  expect(await owner.stat(second.path)).toEqual(second)
})

test('an inferred rule labels new files, and never more widely than the label that is named', async () => {
  const { dir, owner } = await thawed()
  const source = (path: string) => [join(writeTree(join(dir, 'new', path), { 'new.txt': path }), '..')]
  await owner.add([join(writeTree(join(dir, 'desk'), { note: 'note' }), 'note')], { to: 'finance' })
  expect(await owner.stat('finance/note')).toMatchObject({ label: 'Finance' })
  await owner.move(['staff', 'people', 'board'], 'all')
  for (const folder of ['staff', 'people']) source(`all/${folder}`)
  const { changes } = await owner.add(source('all/board'), { label: 'Finance' })
  expect(changes.map(({ path, label }) => `${path} ${label}`)).toEqual([
    'all/board/new.txt Board',
    'all/people/new.txt null',
    'all/staff/new.txt Finance',
  ])
})

test('rules follow from files and remembered sources', () => {
  const reads = { Board: ['Finance', 'People'], Finance: ['Staff'], People: ['Staff'], Staff: [] }
  const labels = Object.entries(reads).map(([id, below]) => ({
    id,
    name: id,
    tag: id,
    reads: below,
    parent: null,
  }))
  const files = {
    Staff: ['office/menu', 'office/docs/rota', 'mixed/a', 'loose'],
    People: ['office/hr/pay', 'office/both/x', 'relabelled/x'],
    Finance: ['office/both/y'],
    Board: ['office/hr/chair', 'office/docs/plan', 'mixed/b/c', 'single'],
  }
  const pages = Object.entries(files).map(([tag, paths]) => ({
    catalog: { tag },
    entries: paths.map((path) => ({ path })),
  }))
  const sources = ['office', 'relabelled', 'single', 'loose', 'removed'].map((path) => ({
    path,
    label: 'Staff',
  }))
  const rules = inferRules(new Hierarchy(labels, [], 'hmac-sha256'), pages, sources)
  expect(Object.fromEntries(rules.map(({ path, label }) => [path, label]))).toEqual({
    office: 'Staff',
    'office/both': null,
    'office/both/x': 'People',
    'office/both/y': 'Finance',
    'office/docs/plan': 'Board',
    'office/hr': 'People',
    'office/hr/chair': 'Board',
    'mixed/b': 'Board',
    relabelled: 'People',
    single: 'Board',
  })
})
