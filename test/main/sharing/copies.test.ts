/** What goes wrong with backups, sticks and recoveries in the weeks after the first hand-over. */
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { createEngine } from '../../../main/engine/engine.ts'
import { CHEAP_KDF, PASSPHRASE } from '../../support/cli.ts'
import {
  copyOf,
  expectRefusal,
  noticeKinds,
  objectFiles,
  packsIn,
  quickOffice,
  storedIn,
} from '../../support/folders.ts'
import { openProfile, pathsIn, readAll, readTree, temporaryFolder } from '../../support/office.ts'

const remove = (name: string) => ({ kind: 'remove-user', name }) as const

test('copies are listed with their users and their state, and a removal names those with old keys', async () => {
  const { vault, dir, add } = await quickOffice()
  const [backup, stick, interns] = ['backup', 'stick', 'interns'].map((name) => join(dir, name))
  const states = async () =>
    (await vault.copies()).map(({ behind, holdsOldKeys }) => [behind, holdsOldKeys].map(Number).join(''))
  await vault.share(['recruiter'], stick)
  await vault.share(['intern'], interns)
  await vault.backup(backup)
  expect(await vault.copies()).toMatchObject([
    { kind: 'share', path: stick, users: ['recruiter'], updatedAt: expect.stringMatching(/^\d{4}/) },
    { kind: 'share', path: interns },
    { kind: 'backup', path: backup, users: [] },
  ])
  expect(await states()).toEqual(['00', '00', '00'])
  await add('more', 'People', { file: 'more' })
  expect(await states()).toEqual(['10', '00', '10'])
  const demotion = { kind: 'set-user', name: 'recruiter', labels: ['Staff'] } as const
  expect((await vault.changePolicy(demotion, { dryRun: true })).staleCopies).toEqual(
    expect.arrayContaining([stick, backup]),
  )
  expect(await states()).toEqual(['10', '00', '10'])
  expect((await vault.changePolicy(remove('recruiter'))).staleCopies).toEqual([stick, interns, backup])
  expect(await states()).toEqual(['11', '11', '11'])

  renameSync(backup, join(dir, 'elsewhere'))
  await vault.backup(join(dir, 'elsewhere'))
  expect((await vault.copies()).slice(2)).toMatchObject([
    { path: join(dir, 'elsewhere'), behind: false, holdsOldKeys: false },
  ])
})

test('after a recovery from a backup that knows of no bundle, a removal rotates keys', async () => {
  const { vault, dir, reader, recoveryPhrase } = await quickOffice()
  await vault.backup(join(dir, 'backup'))
  const { session: theirs } = await reader('accountant')
  const { session } = await openProfile(join(dir, 'new computer'))
  await session.recover(join(dir, 'backup'), recoveryPhrase)
  const recovered = await session.open(join(dir, 'backup'))
  await recovered.confirmNewest()
  expect(await noticeKinds(recovered)).toEqual(['unsure'])
  expect((await recovered.changePolicy(remove('accountant'))).rotated).toEqual(['Finance', 'Staff'])
  expect(await pathsIn(await theirs.open(recovered.path))).toEqual([])
  await recovered.restore()
  expect(await recovered.notices()).toEqual([])
})

test('repairing a backup mends it from the vault, and leaves the vault the newest', async () => {
  const { vault, session, path, dir } = await quickOffice()
  const backup = join(dir, 'backup')
  await vault.backup(backup)
  for (const file of objectFiles(backup).slice(0, 5)) rmSync(join(backup, file))
  expect(await (await session.open(backup)).repair({ dropLost: true })).toMatchObject({
    ok: true,
    dropped: [],
  })
  expect(storedIn(backup)).toEqual(storedIn(path))
  expect(await vault.status()).toMatchObject({ writable: true, notices: [] })
  expect(session.knownVaults()).toMatchObject([{ path }])
})

test('the vault is mended from a backup, also where the contents have been encrypted anew since', async () => {
  const { vault, path, dir, reader } = await quickOffice()
  await reader('recruiter')
  await vault.backup(join(dir, 'backup'))
  await vault.changePolicy(remove('recruiter'))
  for (const pack of Object.keys(packsIn(path))) rmSync(join(path, pack))
  expect(await vault.repair({ from: join(dir, 'backup') })).toMatchObject({ ok: true, dropped: [] })
  expect(`${await readAll(vault, 'people/file.txt')}`).toBe('for People')
  expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
})

test.each(['poured in', 'backed up over'])(
  'files that were dropped return from a backup that is %s',
  async (how) => {
    const { vault, path, dir } = await quickOffice()
    const [backup, all] = [join(dir, 'backup'), await pathsIn(vault)]
    await vault.backup(backup)
    rmSync(join(path, Object.keys(packsIn(path))[0]!))
    expect((await vault.repair({ dropLost: true })).dropped).toHaveLength(1)
    if (how === 'poured in')
      for (const part of ['objects', 'roots']) copyOf(join(backup, part), join(path, part))
    await vault.backup(backup)
    expect([await pathsIn(vault), storedIn(backup)]).toEqual([all, storedIn(path)])
    expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
  },
)

test('single files are taken from a backup, under the narrower label, and no newer version is lost', async () => {
  const { vault, dir, add } = await quickOffice()
  const backup = join(dir, 'backup')
  await vault.backup(backup)
  await vault.remove(['people'], { forever: true })
  await add('staff', 'Staff', { 'file.txt': 'newer' })
  await vault.relabel(['staff'], 'Finance')
  await expectRefusal(dir, 'not-found', () => vault.take(backup, ['nothing']))
  expect((await vault.take(backup, ['people', 'staff/file.txt', 'board'])).changes).toEqual([
    { path: 'people/file.txt', action: 'restored', label: 'People' },
    { path: 'staff/file.txt', action: 'restored', label: 'Finance' },
  ])
  expect(`${await readAll(vault, { version: (await vault.versions())[0]!.id })}`).toBe('newer')

  await add('board', 'Board', { 'file.txt': 'newer' })
  await vault.keepHistory(0)
  await vault.take(backup, ['board'])
  const texts = (await vault.list('board')).map(async ({ path }) => `${await readAll(vault, path)}`)
  expect((await Promise.all(texts)).sort()).toEqual(['for Board', 'newer'])
  expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
})

test('a vault that is merely behind catches up, and its bundles keep working', async () => {
  const { vault, path, dir, add, reader } = await quickOffice()
  const intern = await reader('intern')
  copyOf(path, join(dir, 'then'))
  await add('late', 'Staff', { file: 'late' })
  await vault.backup(join(dir, 'backup'))
  rmSync(path, { recursive: true })
  renameSync(join(dir, 'then'), path)
  expect(await noticeKinds(vault)).toEqual(['older'])
  await vault.catchUp(join(dir, 'backup'))
  expect([await vault.notices(), await intern.vault.notices(), storedIn(path)]).toEqual([
    [],
    [],
    storedIn(join(dir, 'backup')),
  ])
  expect(await pathsIn(intern.vault)).toContain('late/file')
  expect(await vault.copies()).toHaveLength(1)
})

test('where copies are guarded, a backup is read-only until it is put into use', async () => {
  const { vault, profile, path, dir, add } = await quickOffice()
  const [old, newest] = [join(dir, 'old'), join(dir, 'newest')]
  await vault.backup(old)
  await add('late', 'Staff', { file: 'late' })
  await vault.backup(newest)
  const engine = createEngine({ profile, threads: 0, kdf: CHEAP_KDF, guardsCopies: true })
  const session = await engine.unlock(PASSPHRASE)
  const [behind, backup, byHand] = [
    await session.open(old),
    await session.open(newest),
    await session.open(copyOf(path, join(dir, 'by hand'))),
  ]
  for (const copy of [behind, backup, byHand])
    await expectRefusal(copy.path, 'read-only-copy', () => copy.remove(['late']))
  await expectRefusal(old, 'read-only-copy', () => behind.confirmNewest())
  expect([await noticeKinds(backup), await noticeKinds(byHand), session.knownVaults()[0]!.path]).toEqual([
    ['backup'],
    ['elsewhere'],
    path,
  ])

  await backup.confirmNewest()
  await backup.remove(['late'])
  expect([await backup.notices(), session.knownVaults()[0]!.path, await engine.copyIdAt(newest)]).toEqual([
    [],
    newest,
    undefined,
  ])
  await engine.close()
})

test('a cancelled backup that is mounted elsewhere keeps nothing that a removed user opens', async () => {
  const { vault, path, dir, reader } = await quickOffice()
  await reader('chair')
  const stop = new AbortController()
  const task = {
    signal: stop.signal,
    onProgress: ({ phase, done }) => phase === 'copy' && done > 0 && stop.abort(),
  }
  await expect(vault.backup(join(dir, 'here'), {}, task)).rejects.toMatchObject({ code: 'cancelled' })
  renameSync(join(dir, 'here'), join(dir, 'there'))
  expect(objectFiles(join(dir, 'there'))).not.toEqual([])
  await vault.changePolicy(remove('chair'))
  await vault.backup(join(dir, 'there'))
  expect(storedIn(join(dir, 'there'))).toEqual(storedIn(path))
})

test('a backup to the mount point of an unplugged drive says so', async () => {
  const { vault, dir } = await quickOffice()
  const target = join(dir, 'mount', 'backup')
  expect((await vault.backup(target)).warnings).toEqual([])
  renameSync(join(dir, 'mount'), join(dir, 'unplugged'))
  mkdirSync(join(dir, 'mount'))
  expect((await vault.backup(target, { dryRun: true })).warnings).toEqual([
    expect.stringContaining('that was used before'),
  ])
  expect(readdirSync(join(dir, 'mount'))).toEqual([])
})

test("sharing onto another's stick names what leaves, and their bundle goes with their files", async () => {
  const { vault, dir } = await quickOffice()
  const stick = join(dir, 'stick')
  await vault.share(['recruiter'], stick)
  const before = readTree(stick)
  const leaving = { files: ['people/file.txt'], users: ['recruiter'] }
  expect(await vault.share(['accountant'], stick, { dryRun: true })).toMatchObject({
    leaving,
    labels: [{ name: 'Finance', files: 1 }, { name: 'Staff' }],
  })
  expect(readTree(stick)).toEqual(before)
  expect(await vault.share(['accountant'], stick)).toMatchObject({ leaving })
  expect(readdirSync(stick).filter((name) => name.endsWith('.kgbundle'))).toEqual(['accountant.kgbundle'])
})

test('a stick whose only user was removed is cleared, and other files on it stay', async () => {
  const { vault, dir } = await quickOffice()
  const stick = join(dir, 'stick')
  await vault.share(['recruiter'], stick)
  writeFileSync(join(stick, 'photo.jpg'), 'theirs')
  await vault.changePolicy(remove('recruiter'))
  expect(await vault.copies()).toMatchObject([{ users: [], removedUsers: ['recruiter'], holdsOldKeys: true }])
  expect((await vault.clearShare(stick)).users).toEqual(['recruiter'])
  expect([readdirSync(stick), await vault.copies()]).toEqual([['photo.jpg'], []])
})

test('rekey carries over policy, rules, files and history, and no key', async () => {
  const { vault, session, engine, path, dir, reader, recoveryPhrase } = await quickOffice()
  const chair = await reader('chair')
  const [backup, stick, out] = [join(dir, 'backup'), join(dir, 'stick'), join(temporaryFolder(), 'new')]
  await vault.remove(['staff'])
  await vault.share(['accountant'], stick)
  await vault.backup(backup)
  const before = readTree(path)
  const keys = await vault.rekey(out, { without: ['intern'] })
  const next = await session.open(out)
  expect([readTree(path), await next.list(), await next.rules()]).toEqual([
    before,
    await vault.list(),
    await vault.rules(),
  ])
  expect((await next.users()).map(({ name, bundle }) => `${name} ${bundle}`)).toEqual(
    ['chair', 'accountant', 'recruiter'].map((name) => `${name} never-exported`),
  )
  expect(`${await readAll(next, { version: (await next.versions())[0]!.id })}`).toBe('for Staff')
  expect([
    keys.recoveryPhrase === recoveryPhrase,
    (await next.log()).length,
    await noticeKinds(vault),
  ]).toEqual([false, 1, ['replaced']])
  expect(objectFiles(out).filter((file) => file in before)).toEqual([])
  await expect(chair.session.open(out)).rejects.toMatchObject({ code: 'no-access' })
  await expect(session.recover(out, recoveryPhrase)).rejects.toMatchObject({ code: 'wrong-passphrase' })

  writeFileSync(join(dir, 'source', 'board', 'file.txt'), 'edited after the move')
  expect((await next.update({ path: 'board' })).changes).toMatchObject([
    { path: 'board/file.txt', action: 'updated' },
  ])
  expect((await next.copies()).map(({ holdsOldKeys }) => holdsOldKeys)).toEqual([true, true])
  expect((await next.share(['accountant'], stick)).bundles).toMatchObject([{ hasNewWords: true }])
  await next.backup(backup)
  expect((await next.copies()).map(({ holdsOldKeys }) => holdsOldKeys)).toEqual([false, false])
  expect([
    storedIn(backup),
    await engine.identify(join(stick, 'vault')),
    existsSync(join(stick, 'accountant.kgbundle')),
  ]).toEqual([storedIn(out), keys.vaultId, true])
})
