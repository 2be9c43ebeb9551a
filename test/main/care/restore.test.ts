import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import {
  copyOf,
  expectRefusal,
  forkedOffice,
  noticeKinds,
  packsIn,
  quickOffice,
} from '../../support/folders.ts'
import { openProfile, pathsIn, POLICY, readAll, writeTree } from '../../support/office.ts'
import { actionsOf } from '../../support/routine.ts'

const ALL = ['board/file.txt', 'finance/file.txt', 'people/file.txt', 'staff/file.txt']

/** A backup from before the recruiter was removed and `late/file.txt` added, with readers who saw both happen. */
async function officeWithOldBackup() {
  const office = await quickOffice()
  const [accountant, recruiter] = [await office.reader('accountant'), await office.reader('recruiter')]
  await office.vault.backup(join(office.dir, 'backup'))
  await office.vault.changePolicy({ kind: 'remove-user', name: 'recruiter' })
  await office.add('late', 'Finance', { 'file.txt': 'late' })
  await accountant.vault.list()
  return { ...office, accountant, recruiter, backup: await office.session.open(join(office.dir, 'backup')) }
}

test('an older copy becomes the newest, with new keys, packs and passphrases for all', async () => {
  const { vault, backup, accountant, recruiter, dir } = await officeWithOldBackup()
  const [packs, start] = [packsIn(backup.path), Math.floor(Date.now() / 1000)]
  expect((await backup.summary()).users).toContain('recruiter')
  expect(await backup.restore({ without: ['Recruiter'] })).toMatchObject({
    applied: true,
    users: { removed: ['recruiter'] },
    rotated: ['Board', 'Finance', 'People', 'Staff'],
    renew: ['chair', 'accountant', 'intern'],
    exposedBytes: 0,
    salvaged: [],
    skipped: [],
  })
  const status = await backup.status()
  expect(status).toMatchObject({ writable: true, notices: [], renew: ['accountant'] })
  expect(status.generation).toBeGreaterThanOrEqual(start)
  expect(Object.keys(packsIn(backup.path)).filter((pack) => packs[pack])).toEqual([])
  expect(await pathsIn(backup)).toEqual(ALL)
  expect(await noticeKinds(vault)).toEqual(['older'])

  for (const { session } of [accountant, recruiter]) {
    const stale = await session.open(backup.path)
    expect([await pathsIn(stale), await noticeKinds(stale)]).toEqual([[], ['bundle-out-of-date']])
  }
  const { file, passphrase } = await backup.exportBundle('accountant', join(dir, 'new.kgbundle'))
  const importWith = (words?: string) => accountant.session.importBundle(file, words)
  await expect(importWith()).rejects.toMatchObject({ code: 'passphrase-needed' })
  await expect(importWith(accountant.bundle.passphrase)).rejects.toMatchObject({ code: 'wrong-passphrase' })
  await importWith(passphrase)
  const renewed = await accountant.session.open(backup.path)
  expect([await pathsIn(renewed), await renewed.notices()]).toEqual([
    ['finance/file.txt', 'staff/file.txt'],
    [],
  ])
})

test('the abandoned copy is never overwritten or cleaned away, and its files can still be salvaged', async () => {
  const { backup, path } = await officeWithOldBackup()
  await backup.restore()
  await expectRefusal(path, 'read-only-copy', () => backup.backup(path))

  copyOf(path, backup.path)
  expect(await noticeKinds(backup)).toEqual(['forked'])
  await expectRefusal(backup.path, 'read-only-copy', () => backup.remove(['staff']))
  expect((await backup.restore()).salvaged).toEqual([{ from: 'late/file.txt', to: 'late/file.txt' }])
  expect(`${await readAll(backup, 'late/file.txt')}`).toBe('late')
  expect(await backup.verify()).toMatchObject({ ok: true, problems: [] })
})

test("the owner's second machine, pinned on the abandoned copy, takes the restored one", async () => {
  const { backup, path, dir, recoveryPhrase } = await officeWithOldBackup()
  const { session } = await openProfile(join(dir, 'laptop'))
  await session.recover(path, recoveryPhrase)
  await (await session.open(path)).confirmNewest()
  await backup.restore()
  expect(await (await session.open(backup.path)).status()).toMatchObject({ writable: true, notices: [] })
})

test('a reader pinned on a branch that the owner never saw follows the new bundle', async () => {
  const { backup, accountant, dir, recoveryPhrase } = await officeWithOldBackup()
  const { session } = await openProfile(join(dir, 'new machine'))
  await session.recover(backup.path, recoveryPhrase)
  const recovered = await session.open(backup.path)
  await recovered.restore()
  expect(await recovered.status()).toMatchObject({ writable: true, notices: [] })

  const readers = await accountant.session.open(backup.path)
  expect(await noticeKinds(readers)).toEqual(['forked', 'bundle-out-of-date'])
  const { file, passphrase } = await recovered.exportBundle('accountant', join(dir, 'new.kgbundle'))
  await accountant.session.importBundle(file, passphrase)
  expect(await readers.notices()).toEqual([])
  expect(await noticeKinds(accountant.vault)).toContain('older')
})

test('a fork that a sync client made is joined, and the join reaches the other side', async () => {
  const { vault, other, sync } = await forkedOffice()
  sync()
  expect((await vault.restore()).salvaged).toEqual([{ from: 'there/file.txt', to: 'there/file.txt' }])
  sync()
  expect(await pathsIn(other)).toEqual([...ALL, 'here/file.txt', 'there/file.txt'].sort())
  expect(await other.verify()).toMatchObject({ ok: true, problems: [] })
})

test('a user added on one side and a file on the other are both joined', async () => {
  const { vault, other, sync } = await forkedOffice()
  await vault.changePolicy({ kind: 'add-user', name: 'clerk', labels: ['Finance'] })
  sync()
  expect(await other.restore()).toMatchObject({ users: { added: ['clerk'] }, skipped: [] })
  expect(await pathsIn(other)).toEqual([...ALL, 'here/file.txt', 'there/file.txt'].sort())
})

test("one side's removal and relabel stand when the other has only added a file", async () => {
  const { vault, other, add, reader, sync } = await forkedOffice({ gone: 'gone', secret: 'secret' })
  await other.remove(['staff/gone'])
  await other.relabel(['staff/secret'], 'Board')
  await add('memos', 'Staff', { memo: 'memo' })
  sync()
  await vault.restore()
  expect(await pathsIn((await reader('intern')).vault)).toEqual(['memos/memo', 'staff/file.txt'])
  expect(await vault.stat('staff/secret')).toMatchObject({ label: 'Board' })
})

test('what a sync client has deleted for one branch is no loss to the other', async () => {
  const { vault, other, sync } = await forkedOffice()
  await other.remove(['board'])
  sync()
  expect(await vault.restore()).toMatchObject({ skipped: [] })
  expect(await pathsIn(vault)).toEqual([...ALL.slice(1), 'here/file.txt', 'there/file.txt'].sort())
})

test("files, labels and users match by id, and the join widens nobody's access", async () => {
  const { vault, other, laptop, path, dir, add, reader } = await forkedOffice()
  const addThere = (name: string, label: string, text: string) =>
    other.add([writeTree(join(dir, 'laptop files', name), { 'file.txt': text })], { label })
  const withLegal = (readers: string[]) => ({
    labels: [...POLICY.labels, { name: 'Legal', reads: [] }],
    users: POLICY.users.map((user) => (readers.includes(user.name) ? { ...user, labels: ['Legal'] } : user)),
  })
  await other.changePolicy({ kind: 'apply', policy: withLegal([]) })
  await addThere('legal', 'Legal', 'privileged')
  await addThere('staff', 'Staff', 'edited there')
  await other.move(['board'], 'renamed there')
  await other.relabel(['people'], 'Finance')
  await vault.changePolicy({ kind: 'apply', policy: withLegal(['recruiter']) })
  await add('staff', 'Staff', { 'file.txt': 'edited here' })
  await vault.relabel(['people'], 'Legal')
  copyOf(other.path, path)

  const preview = await vault.restore({ dryRun: true })
  expect(actionsOf(preview)).toEqual([
    'added legal/file.txt',
    'relabelled people/file.txt',
    'moved renamed there/file.txt',
    expect.stringMatching(/^kept-both staff/),
    'added there/file.txt',
  ])
  expect(preview.labels.added).toEqual(['Legal (from the other copy)', 'Undecided'])
  expect(await vault.restore()).toMatchObject({ changes: preview.changes, skipped: [] })
  const edits = (await vault.list('staff')).map(async (file) => `${await readAll(vault, file.path)}`)
  expect((await Promise.all(edits)).sort()).toEqual(['edited here', 'edited there'])
  expect(await vault.stat('legal/file.txt')).toMatchObject({ label: 'Legal (from the other copy)' })
  expect(await vault.stat('people/file.txt')).toMatchObject({ label: 'Undecided' })
  expect(await pathsIn((await reader('recruiter')).vault)).toEqual([])
  expect(await pathsIn((await reader('chair')).vault)).not.toContain('people/file.txt')
  expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
  expect(readdirSync(join(path, 'roots'))).toHaveLength(2)
  expect(await (await laptop.open(path)).notices()).toEqual([])
  expect(await vault.backup(other.path)).toMatchObject({ written: (await vault.verify()).objects })
})

test('what has not arrived of either branch is dropped only when told', async () => {
  const { vault, other, path, sync } = await forkedOffice()
  const [ours, theirs] = [packsIn(path), packsIn(other.path)]
  const whole = copyOf(other.path, `${other.path} whole`)
  sync()
  for (const pack of Object.keys({ ...ours, ...theirs }))
    if (!ours[pack] || !theirs[pack]) rmSync(join(path, pack))

  await expectRefusal(path, 'incomplete', () => vault.restore())
  const { skipped } = await vault.restore({ dropLost: true })
  expect(skipped.map((item) => item.path)).toEqual(['here/file.txt', 'there/file.txt'])
  expect(await pathsIn(vault)).toEqual(ALL)
  expect([await noticeKinds(vault), (await vault.verify()).ok]).toEqual([['set-aside'], true])

  // The other branch was not recorded as merged, so its file comes when it has arrived.
  copyOf(whole, path)
  await vault.restore()
  expect(await pathsIn(vault)).toContain('there/file.txt')
})

test('a restore can leave re-encryption for later, and each one moves the generation on', async () => {
  const { vault, path } = await quickOffice()
  await expectRefusal(path, 'unknown-user', () => vault.restore({ without: ['nobody'] }))
  const { exposedBytes, reencryptBytes } = await vault.restore({ defer: true })
  const total = (await vault.list()).reduce((sum, { size }) => sum + size, 0)
  expect([exposedBytes, reencryptBytes, await noticeKinds(vault)]).toEqual([total, total, ['exposed']])
  await vault.restore()
  const last = (await vault.log()).slice(-3)
  expect(last.map(({ action }) => action)).toEqual(['restore', 'restore', 'reencrypt'])
  expect(last[1]!.generation).toBeGreaterThan(last[0]!.generation)
  expect(await vault.notices()).toEqual([])
})
