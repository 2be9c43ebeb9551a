import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { expectRefusal, noticeKinds, quickFolder, quickOffice } from '../../support/folders.ts'
import { makeOffice, openProfile, pathsIn, writeTree } from '../../support/office.ts'

test('an export is in the vault before its bundle is written', async () => {
  const { vault, path, dir } = await quickOffice()
  const out = writeTree(join(dir, 'out'), {})
  const seen: string[][] = []
  const look = () => seen.push([readdirSync(join(path, 'roots'))[0]!.split('-')[0]!, ...readdirSync(out)])
  const { file } = await vault.exportBundle('INTERN', out, {
    onProgress: ({ phase }) => phase === 'bundle' && look(),
  })
  expect(seen).toEqual([['6'], ['6', 'intern.kgbundle']])
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o077).toBe(0)
})

test('an export replaces a bundle and nothing else, and a refused one is not recorded', async () => {
  const { vault, path, dir } = await quickOffice()
  const out = writeTree(join(dir, 'out'), { 'letter.txt': 'mine', 'intern.kgbundle': 'mine too' })
  const refusals: [string, () => Promise<unknown>][] = [
    ['exists', () => vault.exportBundle('chair', join(out, 'letter.txt'))],
    ['exists', () => vault.exportBundles('all', out)],
    ['io', () => vault.exportBundle('chair', join(out, 'letter.txt', 'chair.kgbundle'))],
    ['bad-input', () => vault.exportBundle('chair', join(path, 'chair.kgbundle'))],
    ['bad-input', () => vault.exportBundles('all', join(path, 'objects'))],
    ['unknown-user', () => vault.exportBundles(['chair', 'nobody'], out)],
  ]
  for (const [code, action] of refusals) await expectRefusal(dir, code, action)

  const first = await vault.exportBundle('chair', join(out, 'chair.kgbundle'))
  const text = readFileSync(first.file, 'utf8')
  expect(await vault.exportBundle('chair', first.file)).toEqual({ ...first, hasNewWords: false })
  expect(readFileSync(first.file, 'utf8')).not.toBe(text)
})

test('any user name gives a file of its own that any stick can hold', async () => {
  const odd = [
    '../up',
    '.._up',
    'a/b',
    'a\\b',
    'a:b',
    'CON',
    'nul.txt',
    '.hidden',
    '..',
    '-rf',
    'who?',
    '<b>',
  ]
  const names = [
    ...odd,
    'straße',
    'STRASSE',
    '経理',
    `${'é'.repeat(199)}1`,
    `${'é'.repeat(199)}2`,
    '__proto__',
  ]
  const policy = {
    labels: [{ name: 'All', reads: [] }],
    users: names.map((name) => ({ name, labels: ['All'] })),
  }
  const { vault, dir } = await makeOffice({ dir: quickFolder(), policy })
  const out = join(dir, 'out')
  const bundles = await vault.exportBundles('all', out)
  expect(new Set(readdirSync(out).map((name) => name.toUpperCase())).size).toBe(names.length)
  expect(new Set(bundles.map(({ passphrase }) => passphrase)).size).toBe(names.length)

  const { session } = await openProfile(join(dir, 'reader'))
  for (const [at, { file, passphrase }] of bundles.entries()) {
    expect(dirname(file)).toBe(out)
    expect(basename(file)).toMatch(/^(?!\.|con\.|nul\.)[^<>:"/\\|?*]+\.kgbundle$/i)
    expect((await session.importBundle(file, passphrase)).user).toBe(names[at])
    expect((await vault.exportBundle(names[at]!, out)).file).toBe(file)
  }
})

test('a bundle that cannot be imported leaves the keyring as it was', async () => {
  const { vault, dir } = await quickOffice()
  const [chair, intern] = await vault.exportBundles(['chair', 'intern'], join(dir, 'out'))
  const { session, profile } = await openProfile(join(dir, 'reader'))
  const refuse = (code: string, file: string, words?: string) =>
    expectRefusal(profile, code, () => session.importBundle(file, words))

  await refuse('passphrase-needed', chair!.file)
  expect(await refuse('wrong-passphrase', chair!.file, intern!.passphrase)).not.toContain(intern!.passphrase)
  const lines = readFileSync(chair!.file, 'utf8').split('\n')
  writeFileSync(chair!.file, lines.toSpliced(-4, 1).join('\n'))
  expect(await refuse('damaged', chair!.file, chair!.passphrase)).toContain('in transit')
  writeFileSync(chair!.file, 'Dear all,')
  await refuse('bad-input', chair!.file, chair!.passphrase)
  rmSync(chair!.file)
  await refuse('bad-input', chair!.file, chair!.passphrase)
  expect(session.knownVaults()).toEqual([])
})

test('an old bundle imported after its renewal takes nothing away', async () => {
  const { vault, dir, reader } = await quickOffice()
  const intern = await reader('intern')
  await vault.changePolicy({ kind: 'rotate-label', name: 'Staff' })
  expect(await noticeKinds(intern.vault)).toEqual(['bundle-out-of-date'])
  const renewal = await vault.exportBundle('intern', join(dir, 'renewal.kgbundle'))
  for (const { file } of [renewal, intern.bundle]) await intern.session.importBundle(file)
  expect([await pathsIn(intern.vault), await intern.vault.notices()]).toEqual([['staff/file.txt'], []])
})

test("an owner who imports a user's bundle stays the owner", async () => {
  const { vault, session, path, dir } = await quickOffice()
  const { file, passphrase } = await vault.exportBundle('intern', join(dir, 'intern.kgbundle'))
  await session.importBundle(file, passphrase)
  expect(await (await session.open(path)).status()).toMatchObject({ role: 'owner', writable: true })
})
