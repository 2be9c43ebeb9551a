/** Each way in which a copy can stand to the vault: what opens, what is said, and what is refused. */
import { renameSync, rmSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import type { Vault } from '../../../main/engine/api.ts'
import {
  copyOf,
  expectRefusal,
  forkedOffice,
  noticeKinds,
  objectFiles,
  packsIn,
  quickOffice,
} from '../../support/folders.ts'
import { openProfile, pathsIn, readAll, readTree, writeTree } from '../../support/office.ts'

const ALL = ['board/file.txt', 'finance/file.txt', 'people/file.txt', 'staff/file.txt']
const FINANCE = ['finance/file.txt', 'staff/file.txt']

/** A whole copy that is not the live one has nothing to mend, so the repair may end well or be refused. */
async function expectRepairWritesNothing(vault: Vault) {
  const before = readTree(vault.path)
  const ending = await vault.repair({ dropLost: true, removeStrays: true }).then(
    ({ dropped }) => `dropped ${dropped.length}`,
    ({ code }) => code,
  )
  expect(vault.role === 'owner' ? ['dropped 0', 'read-only-copy'] : ['not-owner']).toContain(ending)
  expect(readTree(vault.path)).toEqual(before)
}

async function expectNoWrites(vault: Vault, dir: string, code = 'read-only-copy') {
  const source = writeTree(join(dir, 'source', 'refused'), { 'file.txt': 'refused' })
  const out = writeTree(join(dir, 'out'), {})
  const writes = [
    () => vault.add([source], { label: 'Staff' }),
    () => vault.remove(['staff']),
    () => vault.move(['staff'], 'moved'),
    () => vault.relabel(['staff'], 'Board'),
    () => vault.changePolicy({ kind: 'remove-user', name: 'intern' }),
    () => vault.changePolicy({ kind: 'remove-user', name: 'intern' }, { dryRun: true }),
    () => vault.reencrypt(),
    () => vault.exportBundle('intern', join(out, 'intern.kgbundle')),
    () => vault.exportBundles('all', out),
    () => vault.share(['intern'], out),
    () => vault.backup(out),
  ]
  for (const write of writes) await expectRefusal(vault.path, code, write)
  if (code !== 'incomplete') await expectRepairWritesNothing(vault)
  expect(readTree(out)).toEqual({})
  expect((await vault.status()).writable).toBe(false)
}

describe('a copy in which some objects have not arrived', () => {
  test('opens what is there, is called incomplete, and takes no write until the rest arrives', async () => {
    const { vault, path, dir, add, reader } = await quickOffice()
    const accountant = await reader('accountant')
    const known = packsIn(path)
    await add('late', 'Finance', { 'file.txt': 'late' })
    const pack = join(
      path,
      Object.keys(packsIn(path)).find((file) => !known[file])!,
    )
    renameSync(pack, join(dir, 'on its way'))

    for (const each of [vault, accountant.vault]) {
      expect(await noticeKinds(each)).toEqual(['incomplete'])
      expect(`${await readAll(each, 'finance/file.txt')}`).toBe('for Finance')
      await expect(readAll(each, 'late/file.txt')).rejects.toMatchObject({ code: 'incomplete' })
    }
    await expectNoWrites(vault, dir, 'incomplete')
    expect(await vault.repair()).toMatchObject({ ok: false, dropped: [] })

    renameSync(join(dir, 'on its way'), pack)
    expect(await accountant.vault.notices()).toEqual([])
    expect(`${await readAll(accountant.vault, 'late/file.txt')}`).toBe('late')
    expect(await vault.remove(['late'])).toEqual({ removed: 1 })
  })

  test('is mended by a repair: twins at once, and lost files only when told', async () => {
    const { vault, path } = await quickOffice()
    const packs = Object.keys(packsIn(path))
    rmSync(
      join(
        path,
        objectFiles(path).find((file) => !packs.includes(file))!,
      ),
    )
    expect(await pathsIn(vault)).toEqual(ALL)
    expect(await vault.repair()).toMatchObject({ ok: true, dropped: [] })
    expect(await vault.notices()).toEqual([])

    truncateSync(join(path, packs[0]!), 100)
    expect(await noticeKinds(vault)).toEqual(['incomplete'])
    await vault.repair()
    expect(await pathsIn(vault)).toEqual(ALL)
    const { dropped } = await vault.repair({ dropLost: true })
    expect([dropped.length, await vault.notices()]).toEqual([1, []])
    expect(await pathsIn(vault)).toEqual(ALL.filter((file) => file !== dropped[0]))
  })

  test('shows the last whole state while only the new root has arrived', async () => {
    const { session, path, dir, add, reader } = await quickOffice()
    const accountant = await reader('accountant')
    const synced = copyOf(path, join(dir, 'synced'))
    await add('late', 'Finance', { 'file.txt': 'late' })
    copyOf(join(path, 'roots'), join(synced, 'roots'))

    const [owners, readers] = [await session.open(synced), await accountant.session.open(synced)]
    expect([await pathsIn(owners), await pathsIn(readers)]).toEqual([ALL, FINANCE])
    expect([await noticeKinds(owners), await noticeKinds(readers)]).toEqual([['incomplete'], ['incomplete']])
    await expectNoWrites(owners, dir, 'incomplete')
    renameSync(path, `${path} unplugged`)
    await expectRefusal(synced, 'incomplete', () => owners.repair({ dropLost: true }))
    renameSync(`${path} unplugged`, path)

    copyOf(path, synced)
    expect(await pathsIn(readers)).toContain('late/file.txt')
    await owners.remove(['late'])
    expect(await owners.verify()).toMatchObject({ ok: true, problems: [] })
  })

  test('does not advance the pin', async () => {
    const { path, dir, add, reader } = await quickOffice()
    const old = await reader('accountant', path)
    const stick = await old.session.open(copyOf(path, join(dir, 'stick')))
    await add('late', 'Finance', { 'file.txt': 'late' })
    const arriving = copyOf(path, join(dir, 'arriving'))
    rmSync(join(arriving, Object.keys(packsIn(arriving))[0]!))

    await old.session.open(arriving)
    expect(await noticeKinds(stick)).toEqual([])
    await old.session.open(path)
    expect(await noticeKinds(stick)).toEqual(['older'])
  })
})

describe('an older copy', () => {
  test('opens with a notice, takes no write, and does not move the pin back', async () => {
    const { vault, session, profile, path, dir, reader } = await quickOffice()
    const accountant = await reader('accountant')
    const old = copyOf(path, join(dir, 'old'))
    await vault.remove(['staff'])
    await accountant.vault.list()

    const [owners, readers] = [await session.open(old), await accountant.session.open(old)]
    expect([await pathsIn(owners), await pathsIn(readers)]).toEqual([ALL, FINANCE])
    expect([await noticeKinds(owners), await noticeKinds(readers)]).toEqual([['older'], ['older']])
    await expectNoWrites(owners, dir)
    await expectRefusal(old, 'read-only-copy', () => owners.confirmNewest())
    expect(session.knownVaults()).toMatchObject([{ path }])

    await session.lock()
    const again = (await openProfile(profile)).session
    expect(await noticeKinds(await again.open(old))).toEqual(['older'])
    expect(await (await again.open(path)).status()).toMatchObject({ writable: true, notices: [] })
  })

  test('is known by a first-time reader only from a bundle with later keys', async () => {
    const { vault, path, dir, reader } = await quickOffice()
    await vault.exportBundles('all', join(dir, 'bundles'))
    const old = copyOf(path, join(dir, 'old'))
    expect(await noticeKinds((await reader('intern', old)).vault)).toEqual([])
    await vault.changePolicy({ kind: 'rotate-label', name: 'Finance' })
    expect(await noticeKinds((await reader('accountant', old)).vault)).toEqual(['older'])
  })
})

describe('a fork', () => {
  test('away from the pinned root opens with a notice and takes no write', async () => {
    const { session, accountant, other, dir } = await forkedOffice()
    const [owners, readers] = [await session.open(other.path), await accountant.session.open(other.path)]
    for (const each of [owners, readers]) {
      expect(await noticeKinds(each)).toEqual(['forked'])
      expect(await pathsIn(each)).toContain('there/file.txt')
    }
    await expectNoWrites(owners, dir)

    // Running ahead does not make it the vault's successor.
    await other.move(['there'], 'further')
    expect([await noticeKinds(owners), await noticeKinds(readers)]).toEqual([['forked'], ['forked']])
    expect(await accountant.vault.notices()).toEqual([])
  })

  test('with both roots in one folder opens on the pinned branch, and nothing is cleaned up', async () => {
    const { vault, engine, path, dir, accountant, other, sync } = await forkedOffice()
    await other.move(['there'], 'further')
    sync()
    for (const each of [vault, accountant.vault]) {
      expect(await noticeKinds(each)).toEqual(['forked'])
      expect(await pathsIn(each)).toContain('here/file.txt')
    }
    await expectNoWrites(vault, dir)
    expect((await engine.verify(path)).problems).toMatchObject([{ kind: 'forked' }])
  })

  test('is not suspected by a reader who was away for hundreds of commits', async () => {
    const { vault, reader } = await quickOffice()
    const intern = await reader('intern')
    for (let count = 0; count < 130; count++) {
      await vault.move(['board'], 'moved')
      await vault.move(['moved'], 'board')
    }
    expect(await intern.vault.notices()).toEqual([])
  })
})

describe('a partial copy', () => {
  test('opens for its user and its owner, and takes no write', async () => {
    const { vault, session, path, dir, reader } = await quickOffice()
    await vault.share(['accountant'], join(dir, 'stick'))
    const shared = join(dir, 'stick', 'vault')
    const owners = await session.open(shared)
    expect([await pathsIn(owners), await noticeKinds(owners)]).toEqual([FINANCE, ['partial']])
    await expectNoWrites(owners, dir)
    await expectRefusal(shared, 'read-only-copy', () => owners.restore())
    expect(session.knownVaults()).toMatchObject([{ path }])

    const [accountant, chair] = [await reader('accountant', shared), await reader('chair', shared)]
    expect([await pathsIn(accountant.vault), await noticeKinds(accountant.vault)]).toEqual([FINANCE, []])
    expect(await noticeKinds(chair.vault)).toEqual(['partial'])
  })

  test('copied over a full one neither succeeds it nor drives its clean-up', async () => {
    const { vault, path, dir, add, reader } = await quickOffice()
    const chair = await reader('chair')
    const old = copyOf(path, join(dir, 'old'))
    await vault.share(['intern'], join(dir, 'stick'))
    for (const full of [old, path]) copyOf(join(dir, 'stick', 'vault'), full)

    expect(await pathsIn(await chair.session.open(old))).toEqual(ALL)
    await add('late', 'Board', { 'file.txt': 'late' })
    expect(await chair.vault.extract([], { out: join(dir, 'out') })).toMatchObject({
      extracted: 5,
      skipped: [],
    })
  })
})

describe('a vault just recovered from its phrase', () => {
  test('opens, and takes writes once the owner has seen its date and users and confirmed it', async () => {
    const { vault, path, dir, recoveryPhrase, vaultId, reader } = await quickOffice({ name: 'Office' })
    const intern = await reader('intern')
    const { generation, changedAt } = await vault.status()
    const { session } = await openProfile(join(dir, 'new machine'))
    await expect(session.open(path)).rejects.toMatchObject({ code: 'no-access' })
    const users = ['chair', 'accountant', 'recruiter', 'intern']
    const summary = { vaultId, name: 'Office', generation, changedAt, users, needsRestore: false }
    expect(await session.recover(path, recoveryPhrase.toUpperCase())).toMatchObject(summary)

    const recovered = await session.open(path)
    expect([await pathsIn(recovered), await noticeKinds(recovered)]).toEqual([ALL, ['unconfirmed']])
    await expectNoWrites(recovered, dir)
    await recovered.confirmNewest()
    const renewal = await recovered.exportBundle('intern', join(dir, 'renewal.kgbundle'))
    expect(renewal.passphrase).toBe(intern.bundle.passphrase)
    expect([await vault.notices(), await intern.vault.notices()]).toEqual([[], []])

    await session.recover(path, recoveryPhrase)
    expect(await recovered.notices()).toEqual([])
  })

  test('leaves older copies read-only, though the confirmed one lacks an object', async () => {
    const { vault, path, dir, recoveryPhrase } = await quickOffice()
    const old = copyOf(path, join(dir, 'old'))
    await vault.changePolicy({ kind: 'remove-user', name: 'chair' })
    rmSync(join(path, Object.keys(packsIn(path))[0]!))
    const { session } = await openProfile(join(dir, 'new machine'))
    await session.recover(path, recoveryPhrase)
    await (await session.open(path)).confirmNewest()
    const stale = await session.open(old)
    await expectRefusal(old, 'read-only-copy', () => stale.exportBundles('all', join(dir, 'out')))
  })

  test('cannot be confirmed while a later root is arriving', async () => {
    const { vault, path, dir, recoveryPhrase } = await quickOffice()
    const old = copyOf(path, join(dir, 'old'))
    await vault.changePolicy({ kind: 'remove-user', name: 'chair' })
    copyOf(join(path, 'roots'), join(old, 'roots'))
    const { session } = await openProfile(join(dir, 'new machine'))
    await session.recover(old, recoveryPhrase)
    const recovered = await session.open(old)
    await expectRefusal(old, 'incomplete', () => recovered.confirmNewest())
    expect(await noticeKinds(recovered)).toEqual(['incomplete', 'unconfirmed'])
  })
})

test('a reader can make no change at all', async () => {
  const { dir, reader } = await quickOffice()
  const { vault } = await reader('chair')
  await expectNoWrites(vault, dir, 'not-owner')
  const asked = [
    'policy',
    'plan',
    'users',
    'accessReport',
    'log',
    'summary',
    'confirmNewest',
    'restore',
  ] as const
  for (const method of asked) await expectRefusal(vault.path, 'not-owner', () => vault[method]())
})
