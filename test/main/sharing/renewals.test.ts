import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { openBundle } from '../../../main/format/bundle.ts'
import { fromHex } from '../../../main/format/bytes.ts'
import { openRenewal } from '../../../main/format/renewal.ts'
import { decodeRoot } from '../../../main/format/root.ts'
import { readBundleFile } from '../../../main/input/bundle.ts'
import { Keyring } from '../../../main/keyring/keyring.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import { thaw } from '../../format/frozen.ts'
import { expectRefusal, noticeKinds, quickFolder, quickOffice } from '../../support/folders.ts'
import { openProfile, pathsIn, writeTree } from '../../support/office.ts'
import { passphraseKey } from '../../support/reference-kdf.ts'

const FINANCE = ['finance/file.txt', 'staff/file.txt']
const change = (kind, name, more = {}) => ({ kind, name, ...more })
const renewalsIn = (vault: string) => [
  ...decodeRoot(readFileSync(join(vault, 'roots', readdirSync(join(vault, 'roots'))[0]!))).renewals.values(),
]

/** Tries the bundle's personal key on every renewal, whatever its slot. */
function opensOf({ file, passphrase }) {
  const sealed = readBundleFile(file)
  const key = fromHex(openBundle(sealed, passphraseKey({ passphrase, kdf: sealed.kdf })).personalKey!)
  return (vault: string) => renewalsIn(vault).flatMap((renewal) => openRenewal(renewal, key)?.user ?? [])
}

test('after a removal the others carry on unprompted, through later commits, and the removed user gets nothing', async () => {
  const { vault, path, reader, add } = await quickOffice()
  const [accountant, intern, recruiter] = [
    await reader('accountant'),
    await reader('intern'),
    await reader('recruiter'),
  ]
  await vault.changePolicy(change('remove-user', 'recruiter'))
  expect(await noticeKinds(intern.vault)).toEqual(['bundle-out-of-date'])
  expect(await vault.postRenewals()).toEqual({ posted: ['intern'], byHand: [] })
  await add('late', 'Staff', { file: 'late' })
  expect([await pathsIn(intern.vault), await intern.vault.notices()]).toEqual([
    ['late/file', 'staff/file.txt'],
    [],
  ])
  expect(await pathsIn(accountant.vault)).toHaveLength(3)
  expect([
    await pathsIn(recruiter.vault),
    opensOf(recruiter.bundle)(path),
    opensOf(intern.bundle)(path),
  ]).toEqual([[], [], ['intern']])
  const { generation, renew } = await vault.status()
  expect([renew, await vault.postRenewals(), (await vault.status()).generation]).toEqual([
    [],
    { posted: [], byHand: [] },
    generation,
  ])
})

test.each([
  ['reset', (vault) => vault.changePolicy(change('reset-user', 'accountant')), ['accountant']],
  ['removal', (vault) => vault.changePolicy(change('remove-user', 'accountant')), []],
  ['restore', (vault) => vault.restore(), ['accountant']],
])(
  'a %s deletes the renewal in its own commit, and the bundle opens no later one',
  async (_, end, byHand) => {
    const { vault, path, dir, reader } = await quickOffice()
    const accountant = await reader('accountant')
    const opens = opensOf(accountant.bundle)
    await vault.changePolicy(change('rotate-label', 'Finance'))
    await vault.postRenewals()
    expect(opens(path)).toEqual(['accountant'])
    await end(vault)
    expect(renewalsIn(path)).toEqual([])
    expect(await vault.postRenewals()).toEqual({ posted: [], byHand })

    if (byHand.length === 0)
      await vault.changePolicy(change('add-user', 'accountant', { labels: ['Finance'] }))
    await vault.exportBundle('accountant', join(dir, 'new.kgbundle'))
    await vault.changePolicy(change('rotate-label', 'Finance'))
    expect((await vault.postRenewals()).posted).toEqual(['accountant'])
    expect([renewalsIn(path).length, opens(path), await pathsIn(accountant.vault)]).toEqual([1, [], []])
  },
)

test('a renewal that was never fetched does not give a demoted user their old labels', async () => {
  const { vault, reader } = await quickOffice()
  const chair = await reader('chair')
  await vault.changePolicy(change('rotate-label', 'Board'))
  await vault.postRenewals()
  await vault.changePolicy(change('set-user', 'chair', { labels: ['Finance'] }), { defer: true })
  expect(renewalsIn(vault.path)).toEqual([])
  await vault.postRenewals()
  expect([await pathsIn(chair.vault), await chair.vault.notices()]).toEqual([FINANCE, []])
})

test('an updated stick renews its reader, also on a profile that cannot be written', async () => {
  const { vault, dir, reader } = await quickOffice()
  const stick = join(dir, 'stick')
  await vault.share(['accountant'], stick)
  const accountant = await reader('accountant', join(stick, 'vault'))
  await vault.changePolicy(change('remove-user', 'chair'))
  await vault.share(['accountant'], stick)
  const put = vi.spyOn(Keyring.prototype, 'put').mockImplementation(() => {
    throw new KeygroveError('io', 'The disk is full.')
  })
  const seen = [await pathsIn(accountant.vault), await accountant.vault.notices()]
  put.mockRestore()
  expect(seen).toEqual([FINANCE, []])
})

test('a bundle of format 1 is renewed by hand once, and by post after that', async () => {
  const dir = quickFolder()
  const { vaults } = thaw(dir)
  const { session } = await openProfile(join(dir, 'new owner'))
  await session.recover(join(dir, 'vault'), vaults.vault.recoveryPhrase)
  const vault = await session.open(join(dir, 'vault'))
  await vault.confirmNewest()
  const reader = (await openProfile(join(dir, 'new reader'))).session
  const { user } = await reader.importBundle(join(dir, 'vault.kgbundle'), vaults.vault.words)
  const theirs = await reader.open(vault.path)
  const before = await pathsIn(theirs)
  await expect(theirs.reply([writeTree(join(dir, 'form'), { a: 'a' })], dir)).rejects.toThrow(
    /ask the vault's owner for a new bundle/,
  )

  await vault.changePolicy(change('rotate-label', 'Finance'))
  expect(await vault.postRenewals()).toEqual({ posted: [], byHand: expect.arrayContaining([user]) })
  await reader.importBundle((await vault.exportBundle(user, dir)).file)
  await vault.changePolicy(change('rotate-label', 'Finance'))
  expect((await vault.postRenewals()).posted).toEqual([user])
  expect(await pathsIn(theirs)).toEqual(before)
})

test('a confirmed backup posts no renewal and accepts no reply until it is restored', async () => {
  const { vault, dir, reader, recoveryPhrase } = await quickOffice()
  const intern = await reader('intern')
  const { file } = await intern.vault.reply([writeTree(join(dir, 'form'), { a: 'a' })], dir)
  await vault.backup(join(dir, 'backup'))
  await vault.changePolicy(change('reset-user', 'intern'))
  const { session } = await openProfile(join(dir, 'new computer'))
  await session.recover(join(dir, 'backup'), recoveryPhrase)
  const recovered = await session.open(join(dir, 'backup'))
  await recovered.confirmNewest()
  await recovered.changePolicy(change('rotate-label', 'Staff'))
  await expectRefusal(recovered.path, 'read-only-copy', () => recovered.postRenewals())
  await expectRefusal(recovered.path, 'read-only-copy', () => recovered.acceptReply(file, { label: 'Staff' }))
  await recovered.share(['intern'], join(dir, 'stick'))
  expect(renewalsIn(join(dir, 'stick', 'vault'))).toEqual([])
  await recovered.restore()
  await expectRefusal(recovered.path, 'no-access', () => recovered.acceptReply(file, { label: 'Staff' }))
})
