/** One office on Windows: each test goes on from where the last one ended. */
import { randomBytes } from 'node:crypto'
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { makeProfile, PASSPHRASE, runJson } from '../support/cli.ts'
import { damageLargestObject } from '../support/objects.ts'
import { readTree, writeTree } from '../support/office.ts'
import { startWindows } from './wine.ts'

const { dir, host, node, person, plugIn, unplug, stop } = startWindows()
afterAll(stop)

const save = (path, content) => writeFileSync(host(path), content)
// As Notepad and PowerShell save it.
save('C:\\pass.txt', Buffer.from(`\ufeff${PASSPHRASE}\r\n`, 'utf16le'))
const owner = person('C:\\pass.txt')
const [clerk, leaver] = ['clerk', 'leaver'].map((name) => person('C:\\pass.txt', `C:\\Profiles\\${name}`))
const listed = async (who, vault) => (await who.json(`ls ${vault}`)).files.map(({ path }) => path)

async function handOver(user, who) {
  save(
    'C:\\words.txt',
    (await owner.json(`bundle export H:\\vault --user ${user} --out C:\\${user}.kgbundle`)).passphrase,
  )
  await who.json(`bundle import C:\\${user}.kgbundle --bundle-passphrase-file C:\\words.txt`)
}

test('it is a Windows program, with the native Argon2', async () => {
  const script = "console.log(process.platform, typeof require('C:/kg/node_modules/@node-rs/argon2').hashRaw)"
  expect((await node(['-e', script])).stdout.trim()).toBe('win32 function')
})

test('the main job, with drive letters and backslashes', async () => {
  writeTree(host('C:\\Office'), {
    'Staff/Grüße 🌳.txt': 'greetings',
    'Staff/video.bin': randomBytes(17 * 1024 * 1024),
    [`Staff/${'long folder name/'.repeat(18)}deep.txt`]: 'past 260 characters',
    'Board/minutes.txt': 'for the board',
    'Board/Private/diary.txt': 'for nobody',
  })
  const labels = [{ name: 'Board', reads: ['Staff'] }, { name: 'Staff' }]
  save('C:\\policy.json', JSON.stringify({ labels, users: [{ name: 'chair', labels: ['Board'] }] }))
  save('C:\\staff.csv', 'Anzeigename;Abteilung\r\nclerk;Staff\r\nleaver;Staff\r\n')
  await owner.json('init H:\\vault --policy C:\\policy.json')
  await owner.json('user import H:\\vault C:\\staff.csv')
  await owner.json('add H:\\vault C:\\Office\\Staff\\ --label Staff')
  expect(
    await owner.json(
      'add H:\\vault Office\\Board --label Board --to minutes\\2026 --exclude c:\\office\\board\\private',
    ),
  ).toMatchObject({ added: 1, excluded: 1, warnings: [] })
  expect((await owner.run('cat H:\\vault minutes\\2026\\Board\\minutes.txt')).stdout).toBe('for the board')
  expect(await listed(owner, 'H:\\vault minutes')).toEqual(['minutes/2026/Board/minutes.txt'])
  const user = readdirSync(host('C:\\users')).find((name) => name !== 'Public')
  expect(existsSync(host(`C:\\users\\${user}\\AppData\\Roaming\\Keygrove\\keyring.sqlite`))).toBe(true)

  await handOver('clerk', clerk)
  expect(await clerk.json('extract H:\\vault --out C:\\Out')).toMatchObject({ extracted: 3, skipped: [] })
  expect(readdirSync(host('C:\\Out'))).toEqual(['Staff'])
  expect(readTree(host('C:\\Out\\Staff'))).toEqual(readTree(host('C:\\Office\\Staff')))
  expect(
    (await clerk.run('cat H:\\vault Staff\\video.bin')).bytes.equals(
      readFileSync(host('C:\\Office\\Staff\\video.bin')),
    ),
  ).toBe(true)
})

test("a drive's root is a source without the vault in it, and a target with a read-only file in it", async () => {
  save('H:\\memo.txt', 'memo')
  expect(await owner.json('add h:\\VAULT H:\\ --label Board')).toMatchObject({ added: 1, excluded: 1 })
  expect((await owner.run('add H:\\vault h:\\VAULT\\objects --label Board')).stderr).toMatch(
    /part of the vault/,
  )
  await owner.json('extract H:\\vault H\\memo.txt --out E:\\')
  save('E:\\H\\memo.txt', 'older')
  chmodSync(host('E:\\H\\memo.txt'), 0o444)
  expect(await owner.json('extract H:\\vault H\\memo.txt --out E:\\ --overwrite')).toMatchObject({
    extracted: 1,
  })
  expect(readFileSync(host('E:\\H\\memo.txt'), 'utf8')).toBe('memo')
})

test('a removed user reads nothing new, and the others carry on', async () => {
  await handOver('leaver', leaver)
  expect(await listed(leaver, 'H:\\vault')).toHaveLength(3)
  expect(await owner.json('user remove H:\\vault leaver')).toMatchObject({
    rotated: ['Staff'],
    exposedBytes: 0,
  })
  await owner.json('bundle post H:\\vault')
  save('C:\\Office\\Staff\\after.txt', 'after')
  expect(await owner.json('update H:\\vault')).toMatchObject({ added: 1 })
  expect(await listed(clerk, 'H:\\vault')).toContain('Staff/after.txt')
  expect((await leaver.run('extract H:\\vault --out C:\\Leaver')).status).toBe(5)
  expect(readdirSync(host('C:\\Leaver'))).toEqual([])
})

test('a backup comes back under another letter, is brought up to date, and mends the vault', async () => {
  await owner.json('backup H:\\vault --out E:\\Backup')
  unplug('E:')
  expect((await owner.run('backup H:\\vault --out E:\\Backup')).stderr).toMatch(/drive|does not exist/)
  plugIn('F:', 'stick')
  await owner.json('mv H:\\vault Staff\\after.txt Staff\\old\\')
  await owner.json('backup H:\\vault --out F:\\Backup')
  expect(await listed(owner, 'F:\\Backup')).toContain('Staff/old/after.txt')

  damageLargestObject(host('H:\\vault'))
  expect((await owner.run('verify H:\\vault')).status).toBe(4)
  expect(await owner.json('verify H:\\vault --repair --from F:\\Backup')).toMatchObject({
    ok: true,
    dropped: [],
  })
})

test('a share from Windows opens on Linux', async () => {
  const { passphrases } = await owner.json('share H:\\vault --user clerk --out F:\\Share')
  const linux = await makeProfile(join(dir, 'linux-reader'))
  save('C:\\words.txt', passphrases.clerk ?? '')
  await runJson(
    [
      'bundle',
      'import',
      host('F:\\Share\\clerk.kgbundle'),
      '--bundle-passphrase-file',
      host('C:\\words.txt'),
    ],
    linux,
  )
  await runJson(['extract', host('F:\\Share\\vault'), '--out', join(dir, 'on-linux')], linux)
  const { 'old/after.txt': moved, ...rest } = readTree(join(dir, 'on-linux', 'Staff'))
  expect({ ...rest, 'after.txt': moved }).toEqual(readTree(host('C:\\Office\\Staff')))
})

test('a vault from Linux is recovered and changed on Windows, with names that Windows forbids, and goes back', async () => {
  const linux = await makeProfile(join(dir, 'linux-owner'))
  const vault = host('F:\\Linux')
  const names = ['a:b?.txt', 'CON', 'Readme', 'README', 'dot.', 'back\\slash']
  const source = writeTree(join(dir, 'odd'), Object.fromEntries(names.map((name) => [name, name])))
  save(
    'C:\\phrase.txt',
    (await runJson(['init', vault, '--policy', host('C:\\policy.json')], linux)).recoveryPhrase,
  )
  await runJson(['add', vault, source, '--label', 'Staff'], linux)

  await owner.json('recover F:\\Linux --confirm-newest --phrase-file C:\\phrase.txt')
  expect(await owner.json('extract F:\\Linux --out C:\\Odd')).toMatchObject({
    extracted: 6,
    renamed: { length: 5 },
  })
  expect(
    Object.values(readTree(host('C:\\Odd\\odd')))
      .map(String)
      .sort(),
  ).toEqual(names.toSorted())
  await owner.json('add F:\\Linux H:\\memo.txt --label Staff --to from\\windows')
  expect((await runJson(['ls', vault, 'from/windows'], linux)).files).toMatchObject([
    { path: 'from/windows/memo.txt' },
  ])
  expect(await runJson(['verify', vault], linux)).toMatchObject({ ok: true })
})

test('a damaged keyring is named', async () => {
  save('C:\\Profiles\\leaver\\keyring.sqlite', 'not a database'.repeat(100))
  expect(await leaver.run('ls H:\\vault')).toMatchObject({
    status: 4,
    stderr: expect.stringContaining('move it aside'),
  })
})
