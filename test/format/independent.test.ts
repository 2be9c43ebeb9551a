/** The reader of `reader/`, which follows docs/format.md, opens what the product writes today. */
import { randomBytes } from 'node:crypto'
import { cpSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { PRFS, STRATEGIES } from '../../shared/policy.ts'
import { filledOffice, readTree } from '../support/office.ts'
import { readWithBundle, readWithPhrase } from './reader/vault.ts'

async function readAs(office, user: string) {
  const { file, passphrase } = await office.vault.exportBundle(user, join(office.dir, `${user}.kgbundle`))
  return readWithBundle(office.path, file, passphrase)
}

/** The reader found exactly the source files below these folders. */
function expectFiles(office, { entries }, folders: string[]) {
  const source = readTree(join(office.dir, 'source'))
  const wanted = Object.keys(source).filter((path) => folders.includes(path.split('/')[0]))
  const found = Object.keys(entries).filter((path) => !entries[path].folder)
  expect(found.sort()).toEqual(wanted.sort())
  expect(found.filter((path) => !source[path].equals(entries[path].contents))).toEqual([])
}

test('the reader imports only itself, noble, the word list and the file system', () => {
  const sources = Object.values(readTree(join(import.meta.dirname, 'reader'))).join('\n')
  const modules = [...sources.matchAll(/(?:from|import|require)[ (]+'(.+?)'/g)].map((match) => match[1])
  expect(modules).toContain('@noble/ciphers/aes.js')
  const allowed = /^(\.\/\w+\.ts$|@noble\/|@scure\/bip39|node:(fs|path)$)/
  expect(modules.filter((name) => !allowed.test(name))).toEqual([])
})

test.each(STRATEGIES.map((strategy, at) => [PRFS[at % 2], strategy]))(
  'with %s and the %s strategy, a bundle opens its files and the phrase opens all',
  async (prf, strategy) => {
    const office = await filledOffice({ prf, strategy })
    const accountant = await readAs(office, 'accountant')
    expect(accountant.root.prf).toBe(prf)
    expect(accountant.entries['staff/file.txt'].label).toBe('Staff')
    expectFiles(office, accountant, ['finance', 'staff'])
    const all = ['board', 'finance', 'people', 'staff']
    expectFiles(office, await readAs(office, 'chair'), all)
    const owner = readWithPhrase(office.path, office.recoveryPhrase)
    expectFiles(office, owner, all)
    expect(owner.state.strategy).toBe(strategy)
  },
)

test('a file in two packs, a catalog in several pages, and packs under earlier keys', async () => {
  const office = await filledOffice()
  const notes = Array.from({ length: 1100 }, (_, at) => [`notes/${at}.txt`, `note ${at}`])
  const odd = { 'none/': '', empty: '', '\u{1f333}': 'tree', '\uff21': 'wide' }
  await office.add('more', 'Staff', { ...Object.fromEntries(notes), ...odd, large: randomBytes(2 ** 24 + 5) })
  await readAs(office, 'recruiter')
  await office.vault.changePolicy({ kind: 'remove-user', name: 'recruiter' }, { defer: true })
  await office.add('later', 'Staff', { 'new.txt': 'under the new key' })

  const intern = await readAs(office, 'intern')
  expectFiles(office, intern, ['later', 'more', 'staff'])
  expect(intern.pages).toBeGreaterThan(1)
  expect(intern.entries).toMatchObject({
    'more/large': { extents: [{ ownKey: true }, { ownKey: true, length: 5 }] },
    'more/none': { folder: true },
    'later/new.txt': { extents: [{ ownKey: false }] },
  })
})

test('a partial copy, and a full root beside it', async () => {
  const office = await filledOffice({ prf: 'aes-256' })
  const chair = await office.vault.exportBundle('chair', join(office.dir, 'chair.kgbundle'))
  const [bundle] = (await office.vault.share(['accountant'], join(office.dir, 'stick'))).bundles
  const copy = join(office.dir, 'stick', 'vault')
  const shared = readWithBundle(copy, bundle.file, bundle.passphrase)
  expectFiles(office, shared, ['finance', 'staff'])
  expect([shared.root.ownerState, shared.root.withheld.length]).toEqual([null, 2])

  cpSync(office.path, copy, { recursive: true })
  expectFiles(office, readWithBundle(copy, chair.file, chair.passphrase), [
    'board',
    'finance',
    'people',
    'staff',
  ])
})

test('an older root, a spoilt root and lost twins do not mislead it', async () => {
  const office = await filledOffice()
  const [roots, older] = [join(office.path, 'roots'), join(office.dir, 'older')]
  cpSync(roots, older, { recursive: true })
  await office.add('later', 'Staff', { 'new.txt': 'new' })
  const { file, passphrase } = await office.vault.exportBundle('intern', join(office.dir, 'intern.kgbundle'))
  const { root } = readWithBundle(office.path, file, passphrase)
  writeFileSync(join(roots, readdirSync(roots)[0]), 'spoilt')
  cpSync(older, roots, { recursive: true })
  for (const [id] of Object.values(root.catalogs)) rmSync(join(office.path, 'objects', id.slice(0, 2), id))
  expectFiles(office, readWithBundle(office.path, file, passphrase), ['later', 'staff'])
})
