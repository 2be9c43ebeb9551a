/** Backups, sticks and a stolen phrase in the command: each test goes on from where the last one ended. */
import { readdirSync, rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import { objectFiles } from '../../support/folders.ts'
import { fillVault, paths, snapshot, workspace } from './support.ts'

const { at, save, person, anyone } = workspace()
const owner = await person('owner')
const { vaultId, recoveryPhrase } = await fillVault(owner, ['Finance', 'Staff'])
const all = await paths(owner)

test('a removal names the copies that hold old keys, and a stick is cleared', async () => {
  expect((await owner.run('share vault --user auditor --out stick --dry-run')).stdout).toMatch(
    /Finance +\d+ files/,
  )
  expect(readdirSync(at())).not.toContain('stick')
  await owner.json('share vault --user auditor --out stick')
  await owner.json('backup vault --out backup')
  const { stdout } = await owner.run('user remove vault auditor')
  for (const copy of ['stick', 'backup']) expect(stdout).toContain(at(copy))
  await owner.json('backup vault --out backup')
  expect((await owner.json('copies vault')).copies).toMatchObject([
    { kind: 'share', path: at('stick'), users: [], behind: true, holdsOldKeys: true },
    { kind: 'backup', path: at('backup'), updatedAt: expect.any(String), behind: false, holdsOldKeys: false },
  ])
  await owner.json('share vault --out stick --clear')
  expect(readdirSync(at('stick'))).toEqual([])
})

test('a backup mends the vault, with or without a keyring, and gives single files back', async () => {
  for (const mender of [anyone, owner]) {
    for (const file of objectFiles(at('vault')).slice(2)) rmSync(at('vault', file))
    expect(await mender.json('verify vault --repair --from backup')).toMatchObject({ ok: true, dropped: [] })
  }
  await owner.json('rm vault Finance --forever')
  expect((await owner.json('take vault Finance --from backup')).changes[0]).toMatchObject({
    label: 'Finance',
  })
  expect(await paths(owner)).toEqual(all)
})

test('rekey leaves the old vault as it was, and the old phrase opens nothing of the new', async () => {
  const before = snapshot(at('vault'))
  const keys = await owner.json('rekey vault --out new --without reception')
  expect([keys.vaultId === vaultId, keys.recoveryPhrase.split(' ').length]).toEqual([false, 24])
  expect([snapshot(at('vault')), await paths(owner, 'new')]).toEqual([before, all])
  expect((await owner.json('user list new')).users.map(({ name }) => name)).toEqual(['chair', 'payroll'])
  const thief = await person('thief')
  expect((await thief.run(`recover new --phrase-file ${save('phrase', recoveryPhrase)}`)).status).toBe(3)
})

test('a weak new passphrase is taken, with a warning', async () => {
  const change = async (name, words) =>
    (await person(name)).run(`passphrase --new-passphrase-file ${save('words', words)}`)
  expect(await change('first', 'a')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('easy to guess'),
  })
  expect(await change('second', 'walnut harbour pencil meadow')).toMatchObject({ status: 0, stderr: '' })
})
