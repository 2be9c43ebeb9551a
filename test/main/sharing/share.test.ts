import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { unzipSync, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import type { ExportedBundle } from '../../../shared/vault.ts'
import { STAND_IN_PAGE } from '../../support/cli.ts'
import { copyOf, expectRefusal, objectFiles, packsIn, quickOffice } from '../../support/folders.ts'
import {
  filledOffice,
  openProfile,
  pathsIn,
  POLICY,
  readAll,
  readTree,
  writeTree,
} from '../../support/office.ts'
import { NO_LINKS } from '../../support/system.ts'

async function receive(stick: string, { file, passphrase, user }: ExportedBundle) {
  const { session } = await openProfile(`${stick} ${user}`)
  await session.importBundle(file, passphrase)
  return session.open(join(stick, 'vault'))
}

/** A rewritten file has a new inode, since it is renamed into place. */
function inodes(folder: string) {
  return Object.keys(readTree(folder)).map((file) => [file, statSync(join(folder, file)).ino])
}

test('a stick holds only what its users read, their bundles, a README, and no passphrase', async () => {
  const { vault, engine, dir } = await quickOffice()
  const stick = join(dir, 'stick')
  const { bundles } = await vault.share(['Accountant', 'intern', 'accountant'], stick)
  expect(readdirSync(stick).sort()).toEqual([
    'Open files.html',
    'README.txt',
    'accountant.kgbundle',
    'intern.kgbundle',
    'vault',
  ])
  expect(readFileSync(join(stick, 'README.txt'), 'utf8')).toContain('keygrove bundle import')
  // For each of two labels: a pack, and twins of a head and a page. No owner state.
  expect(objectFiles(join(stick, 'vault'))).toHaveLength(10)
  expect(await engine.verify(join(stick, 'vault'))).toMatchObject({
    ok: true,
    problems: [{ kind: 'partial' }],
  })

  expect(await pathsIn(await receive(stick, bundles[0]!))).toEqual(['finance/file.txt', 'staff/file.txt'])
  expect(await pathsIn(await receive(stick, bundles[1]!))).toEqual(['staff/file.txt'])
  const everything = Buffer.concat(Object.values(readTree(stick)))
  for (const { passphrase } of bundles) expect(everything.includes(passphrase)).toBe(false)
  expect((await vault.status()).neverExported).toEqual(['chair', 'recruiter'])
})

test('sharing again writes only what changed', async () => {
  const { vault, dir, add } = await quickOffice()
  const stick = join(dir, 'stick')
  const [first] = (await vault.share(['accountant'], stick)).bundles
  const [recipient, bundles] = [await receive(stick, first!), [{ ...first, hasNewWords: false }]]
  const [files, { generation }] = [inodes(stick), await vault.status()]
  expect(await vault.share(['accountant'], stick)).toMatchObject({
    written: 0,
    removed: 0,
    bytes: 0,
    bundles,
  })
  expect([inodes(stick), (await vault.status()).generation]).toEqual([files, generation])

  await add('minutes', 'Board', { file: 'not theirs' })
  expect(await vault.share(['accountant'], stick)).toMatchObject({ written: 0, removed: 0 })
  await add('ledger', 'Finance', { file: 'theirs' })
  expect(await vault.share(['accountant'], stick)).toMatchObject({ written: 5, removed: 4, bundles })
  expect([`${await readAll(recipient, 'ledger/file')}`, await recipient.notices()]).toEqual(['theirs', []])
  expect(readdirSync(join(stick, 'vault', 'roots'))).toHaveLength(2)
})

test('sharing again drops what the users may no longer read, whoever put it there', async () => {
  const { vault, path, dir } = await quickOffice()
  const stick = join(dir, 'stick')
  const shared = join(stick, 'vault')
  const first = await vault.share(['accountant'], stick)
  const recipient = await receive(stick, first.bundles[0]!)
  copyOf(join(path, 'objects'), join(shared, 'objects'))
  const before = objectFiles(shared)

  await vault.changePolicy({ kind: 'set-user', name: 'accountant', labels: ['Staff'] })
  const { bundles } = await vault.share(['accountant'], stick)
  expect(objectFiles(shared).filter((file) => before.includes(file))).toEqual([])
  expect(Object.keys(packsIn(shared))).toHaveLength(1)
  expect(bundles[0]!.passphrase).toBe(first.bundles[0]!.passphrase)
  await receive(stick, bundles[0]!)
  expect([await pathsIn(recipient), await recipient.notices()]).toEqual([['staff/file.txt'], []])
})

test("the stick's other files are left alone", async () => {
  const { vault, dir } = await quickOffice()
  const stick = writeTree(join(dir, 'stick'), { 'README.txt': 'my own', 'photos/a.jpg': 'photo' })
  const own = readTree(stick)
  await vault.share(['intern'], stick)
  expect(readTree(stick)).toMatchObject({ ...own, 'README-Keygrove.txt': expect.anything() })
})

test('a share from a copy that was since restored is replaced', async () => {
  const { vault, session, path, dir, add } = await quickOffice()
  const [stick, old] = [join(dir, 'stick'), await session.open(copyOf(path, join(dir, 'old')))]
  await add('late', 'Staff', { file: 'late' })
  await vault.share(['intern'], stick)
  await old.restore()
  const recipient = await receive(stick, (await old.share(['intern'], stick)).bundles[0]!)
  expect([await pathsIn(recipient), await recipient.notices()]).toEqual([['staff/file.txt'], []])
})

test.skipIf(NO_LINKS)(
  'a share is refused where it would do harm, and then nothing is written or recorded',
  async () => {
    const { vault, session, path, dir } = await quickOffice()
    const at = (...names: string[]) => join(dir, ...names)
    await vault.backup(at('full', 'vault'))
    await session.createVault(at('foreign', 'vault'), { policy: POLICY })
    writeTree(dir, { 'used/vault/letter.txt': 'mine', 'named/intern.kgbundle': 'mine', 'file/vault': 'mine' })
    mkdirSync(at('linked'))
    symlinkSync(path, at('linked', 'vault'), 'junction')

    const refusals = {
      full: 'not-empty',
      foreign: 'not-empty',
      used: 'not-empty',
      file: 'not-empty',
      named: 'exists',
      linked: 'bad-input',
      '.': 'bad-input',
      'vault/inside': 'bad-input',
    }
    for (const [folder, code] of Object.entries(refusals))
      await expectRefusal(dir, code, () => vault.share(['intern'], at(folder)))
    await expectRefusal(dir, 'unknown-user', () => vault.share(['intern', 'nobody'], at('stick')))
    await expectRefusal(dir, 'bad-input', () => vault.share([], at('stick')))
  },
)

test('the README starts with the page, a note stays only for the same users, and an altered page is replaced', async () => {
  const { vault, dir } = await filledOffice()
  const stick = join(dir, 'stick')
  const readme = () => readFileSync(join(stick, 'README.txt'), 'utf8')
  await vault.share(['intern'], stick, { note: 'Sign page 2.\n\u001b[2JThanks' })
  expect(readme()).toMatch(/^To see your files, double-click "Open files.html"[^]*Sign page 2.\r\n\[2JThanks/)
  writeFileSync(join(stick, 'Open files.html'), '<script>steal()</script>')
  expect(await vault.share(['intern'], stick)).toMatchObject({
    note: expect.stringContaining('page 2'),
    warnings: [expect.stringContaining('is replaced')],
  })
  expect(readFileSync(join(stick, 'Open files.html'))).toEqual(STAND_IN_PAGE)
  expect(await vault.share(['accountant'], stick)).toMatchObject({ note: '', warnings: [] })
  expect(readme()).not.toContain('page 2')
  await expect(vault.share(['accountant'], stick, { note: 'x'.repeat(2001) })).rejects.toMatchObject({
    code: 'over-limit',
  })
})

test('a zip holds what a stick does, and replaces only an earlier share with nothing added', async () => {
  const { vault, engine, dir } = await filledOffice()
  const zip = join(dir, 'out', 'files.zip')
  await vault.shareZip(['chair'], zip)
  await vault.shareZip(['intern'], zip, { note: 'Hello' })
  const files = unzipSync(readFileSync(zip))
  await vault.share(['intern'], join(dir, 'stick'))
  const names = (tree) =>
    Object.keys(tree)
      .filter((name) => !name.includes('roots/'))
      .sort()
  expect(names(files)).toEqual(names(readTree(join(dir, 'stick'))))
  expect((await engine.verify(join(writeTree(join(dir, 'unpacked'), files), 'vault'))).ok).toBe(true)

  for (const bytes of [
    zipSync({ ...files, 'signed.kgreply': new Uint8Array(1) }),
    Buffer.from('my thesis'),
  ]) {
    writeFileSync(zip, bytes)
    await expect(vault.shareZip(['intern'], zip)).rejects.toMatchObject({ code: 'exists' })
    expect(readFileSync(zip).equals(bytes)).toBe(true)
  }
})
