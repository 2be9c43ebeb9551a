import { join } from 'node:path'
import { expect, test } from 'vitest'
import { quickOffice } from '../../support/folders.ts'

const summary = (name: string) => ({ name, files: 1, bytes: `for ${name}`.length })

test('the status tells the owner what is due, and a reader only their own labels', async () => {
  const { vault, vaultId, reader } = await quickOffice({ name: 'Office' })
  await reader('chair')
  const accountant = await reader('accountant')
  const common = { vaultId, name: 'Office', generation: 7, format: 2, prf: 'hmac-sha256', notices: [] }
  expect(await accountant.vault.status()).toEqual({
    ...common,
    role: 'reader',
    user: 'accountant',
    writable: false,
    labels: ['Finance', 'Staff'].map(summary),
  })

  await vault.changePolicy({ kind: 'set-user', name: 'accountant', labels: ['Board'] })
  expect(await vault.status()).toEqual({
    ...common,
    generation: 8,
    role: 'owner',
    writable: true,
    labels: ['Board', 'Finance', 'People', 'Staff'].map(summary),
    strategy: 'tree',
    history: { keepDays: 30, versions: 0, bytes: 0 },
    plan: { totalSecrets: 5, optimalSecrets: 4, drift: 1, maxSecretsPerUser: 2 },
    users: 4,
    renew: ['accountant'],
    neverExported: ['recruiter', 'intern'],
    exposedBytes: 0,
    exposedLabels: [],
    changedAt: (await vault.log()).at(-1)!.time,
  })
  expect(await vault.users()).toMatchObject([
    { name: 'chair', anchors: ['Board'], bundle: 'current', exportedAt: expect.any(String) },
    { name: 'accountant', labels: ['Board'], bundle: 'needs-renewing' },
    { name: 'recruiter', anchors: ['People', 'Staff'], bundle: 'never-exported', exportedAt: null },
    { name: 'intern' },
  ])
})

test('the log has one entry for each commit, and names no passphrase, and no file that was removed for good', async () => {
  const { vault, dir, add, reader } = await quickOffice()
  const { bundle } = await reader('intern')
  await add('dismissal', 'People', { 'letter.txt': '' })
  await vault.remove(['dismissal'], { forever: true })
  await vault.share(['chair'], join(dir, 'stick'))
  await vault.changePolicy({ kind: 'remove-user', name: 'intern' })

  const log = await vault.log()
  expect(log.map(({ generation }) => generation)).toEqual(log.map((_, at) => at + 1))
  expect(log.map(({ action }) => action).join(' ')).toBe(
    'create add add add add export add remove share remove-user reencrypt',
  )
  expect(log.at(-2)!.summary).toBe('Users removed: intern. New keys for: Staff')
  for (const word of ['dismissal', 'letter', bundle.passphrase])
    expect(JSON.stringify(log)).not.toContain(word)
})

test('the access report says who reads each label, and what each user reads', async () => {
  const { vault } = await quickOffice()
  await vault.changePolicy({ kind: 'set-user', name: 'recruiter', labels: ['People', 'Finance'] })
  await vault.changePolicy({ kind: 'set-user', name: 'intern', labels: [] })
  const { labels, users } = await vault.accessReport()
  expect(labels).toEqual([
    { ...summary('Board'), readers: ['chair'] },
    { ...summary('Finance'), readers: ['chair', 'accountant', 'recruiter'] },
    { ...summary('People'), readers: ['chair', 'recruiter'] },
    { ...summary('Staff'), readers: ['chair', 'accountant', 'recruiter'] },
  ])
  expect(users.slice(2)).toEqual([
    {
      name: 'recruiter',
      labels: ['People', 'Finance'],
      reads: ['Finance', 'People', 'Staff'],
      files: 3,
      bytes: 30,
    },
    { name: 'intern', labels: [], reads: [], files: 0, bytes: 0 },
  ])
})
