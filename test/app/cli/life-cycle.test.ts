/** One vault through the years: each test goes on from where the last one ended. */
import { readdirSync, rmSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { fillVault, paths, snapshot, workspace } from './support.ts'

const { at, save, person } = workspace()
const owner = await person('owner')
const reception = await person('reception')

beforeAll(async () => {
  save('phrase.txt', (await fillVault(owner, ['Finance', 'Staff'])).recoveryPhrase)
})

test('files are updated, moved, relabelled and removed', async () => {
  save('files/Finance/Ledger.csv', 'edited')
  save('files/Finance/new.txt', 'new')
  save('files/Finance/scratch.tmp', '')
  rmSync(at('files/Finance/Invoices'), { recursive: true })
  expect(await owner.json('add vault files/Finance --label finance --prune --exclude *.tmp')).toMatchObject({
    added: 1,
    updated: 1,
    unchanged: 1,
    removed: 1,
    skipped: [],
  })
  await owner.json('add vault policy.json --label People --to Admin')
  await owner.json('mv vault Finance/new.txt Admin/moved.txt')
  await owner.json('relabel vault Admin/moved.txt --label Board')
  await owner.json('rm vault', 'Finance/Revenue by quarter.png')
  expect((await owner.json('ls vault')).files.slice(0, 4)).toMatchObject([
    { path: 'Admin/moved.txt', label: 'Board' },
    { path: 'Admin/policy.json', label: 'People' },
    { path: 'Finance/Ledger.csv', size: 6 },
    { label: 'Staff' },
  ])
})

test('a stick holds what its user reads, and no passphrase', async () => {
  const { passphrases } = await owner.json('share vault --user reception --out stick')
  expect(readdirSync(at('stick'))).toEqual(expect.arrayContaining(['reception.kgbundle', 'vault']))
  save('words.txt', passphrases.reception)
  await reception.json('bundle import stick/reception.kgbundle --bundle-passphrase-file words.txt')
  expect(await paths(reception, 'stick/vault')).toHaveLength(3)
  expect(await paths(owner, 'stick/vault')).toHaveLength(3)
})

test('users are added, set and imported without rotating a key', async () => {
  expect(await owner.json('user add vault clerk --label Finance People')).toMatchObject({ rotated: [] })
  await owner.json('user set vault clerk --label Board --label Staff')
  save('users.csv', Buffer.from('\ufeffUser\tLabel\r\ntemp\tSTAFF\r\n', 'utf16le'))
  expect(await owner.json('user import vault users.csv')).toMatchObject({ rotated: [], renew: ['temp'] })
  expect((await owner.json('user list vault')).users.slice(-3)).toMatchObject([
    { name: 'reception', bundle: 'current' },
    { name: 'clerk', labels: ['Board', 'Staff'], bundle: 'never-exported' },
    { name: 'temp', labels: ['Staff'] },
  ])
})

test('a removal is previewed, deferred and finished, and a renewal needs no words', async () => {
  await owner.json('backup vault --out backup')
  const before = snapshot(at('vault'))
  const preview = await owner.run('user remove vault temp --dry-run')
  expect(preview.stdout).toMatch(/temp +loses Staff[^]*Need a new bundle +.*reception/)
  expect(snapshot(at('vault'))).toEqual(before)

  expect(await owner.json('user remove vault temp --defer')).toMatchObject({
    rotated: ['Staff'],
    renew: expect.arrayContaining(['reception']),
  })
  expect((await owner.json('status vault')).exposedBytes).toBeGreaterThan(0)
  expect(await owner.json('reencrypt vault')).toMatchObject({ exposedBytes: 0 })

  const stale = await reception.run('ls vault --json')
  expect([stale.json.files, stale.stderr]).toEqual([[], expect.stringMatching(/out of date/)])
  await owner.json('bundle export vault --user reception --out renewed.kgbundle')
  await reception.json('bundle import renewed.kgbundle')
  expect(await paths(reception)).toHaveLength(3)
})

test('the shown policy is edited and applied, with a home for the files of a deleted label', async () => {
  await owner.json('label rename vault Finance Accounts')
  const shown = (await owner.run('policy show vault')).stdout
  expect(await owner.json('policy apply vault', save('same.json', shown))).toMatchObject({ applied: false })

  const edited = shown.replace(/^.*"name": "People".*\n/m, '').replaceAll(', "People"', '')
  save('edited.json', edited.replaceAll('"Board"', '"Trustees"'))
  const refused = await owner.run('policy apply vault edited.json')
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching(/"People".*--move-files/)])
  expect((await owner.json('policy apply vault edited.json --move-files People=Accounts')).labels).toEqual({
    added: [],
    removed: ['People'],
    renamed: [{ from: 'Board', to: 'Trustees' }],
  })
  expect((await owner.json('ls vault Admin')).files).toMatchObject([
    { label: 'Trustees' },
    { label: 'Accounts' },
  ])
})

test('keys are rotated and re-planned on request, and the log has it all', async () => {
  expect((await owner.json('label rotate vault Staff')).rotated).toEqual(['Staff'])
  expect((await owner.json('user reset vault auditor')).rotated.toSorted()).toEqual(['Accounts', 'Staff'])
  await owner.json('policy replan vault --strategy all-keys')
  expect(await owner.json('status vault')).toMatchObject({ strategy: 'all-keys', exposedBytes: 0 })
  expect((await owner.run('log vault')).stdout).toMatch(/clerk[^]*Accounts[^]*auditor/)
})

test('the phrase makes a new keyring the owner, once the copy is confirmed', async () => {
  const heir = await person('heir')
  expect(await heir.json('recover vault --phrase-file phrase.txt')).toMatchObject({ confirmed: false })
  expect((await heir.run('rm vault Admin')).status).toBe(1)
  await heir.json('recover vault --phrase-file phrase.txt --confirm-newest')
  expect(await heir.json('rm vault Admin')).toMatchObject({ removed: 2 })
})

test('an older copy is read-only until it is restored', async () => {
  const refused = await owner.run('rm backup Admin')
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringMatching(/older/)])
  const restored = await owner.run('restore backup --without temp --json')
  expect([restored.status, restored.stderr]).toEqual([0, expect.stringMatching(/Users .*clerk, temp/)])
  expect(restored.json.rotated).toHaveLength(4)
  expect(restored.json.users.removed).toEqual(['temp'])
  expect(await owner.json('rm backup Admin')).toMatchObject({ removed: 2 })
})

test("the keyring's passphrase is changed", async () => {
  await reception.json('passphrase --new-passphrase-file', save('new.txt', 'crème brûlée\n'))
  expect((await reception.run('ls stick/vault')).status).toBe(3)
  const retyped = save('retyped.txt', 'crème brûlée'.normalize('NFD'))
  expect((await reception.json('ls stick/vault --passphrase-file', retyped)).files).toHaveLength(3)
})
