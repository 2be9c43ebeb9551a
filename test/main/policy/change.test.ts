import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import type { Policy } from '../../../shared/policy.ts'
import type { ChangeOptions, PolicyChange } from '../../../shared/vault.ts'
import { copyOf, expectRefusal, noticeKinds, packsIn, quickOffice } from '../../support/folders.ts'
import { pathsIn, POLICY, readAll, readTree } from '../../support/office.ts'

function edited(edit: (policy: Policy) => unknown): PolicyChange {
  const policy = structuredClone(POLICY)
  edit(policy)
  return { kind: 'apply', policy }
}

/** Finance and People no longer read Staff, and nobody holds it. */
const DELETE_STAFF = edited(({ labels, users }) => {
  labels.pop()
  users.pop()
  labels[1]!.reads = labels[2]!.reads = []
})

/** Two departments that share nothing, each with its reader's bundle out. */
async function twoDepartments() {
  const office = await quickOffice()
  await office.vault.changePolicy(edited(({ labels }) => (labels[2]!.reads = [])))
  const readers = {
    chair: await office.reader('chair'),
    accountant: await office.reader('accountant'),
    recruiter: await office.reader('recruiter'),
    intern: await office.reader('intern'),
  }
  return { ...office, ...readers }
}

describe('taking access away', () => {
  test("leaves other labels' packs byte-identical, and unaffected bundles working", async () => {
    const { vault, path, chair, accountant, recruiter, intern } = await twoDepartments()
    const before = packsIn(path)
    expect(await vault.changePolicy({ kind: 'remove-user', name: 'recruiter' })).toEqual({
      applied: true,
      labels: { added: [], removed: [], renamed: [] },
      users: { added: [], removed: ['recruiter'], renamed: [] },
      access: [{ user: 'recruiter', gains: [], loses: ['People'] }],
      movedFiles: [],
      rotated: ['People'],
      renew: [],
      staleCopies: [],
      reencryptBytes: 'for People'.length,
      exposedBytes: 0,
    })
    const after = packsIn(path)
    const kept = Object.keys(before).filter((pack) => after[pack]?.equals(before[pack]!))
    expect([kept.length, Object.keys(after).length]).toEqual([3, 4])

    for (const each of [chair, accountant, intern]) expect(await each.vault.notices()).toEqual([])
    expect(`${await readAll(chair.vault, 'people/file.txt')}`).toBe('for People')
    expect(`${await readAll(accountant.vault, 'finance/file.txt')}`).toBe('for Finance')
    expect(await pathsIn(recruiter.vault)).toEqual([])
  })

  test('tells a reader whose anchor rotated whom to ask, and the renewal imports without typing', async () => {
    const { vault, path, dir, accountant, intern } = await twoDepartments()
    await vault.changePolicy({ kind: 'set-user', name: 'intern', labels: ['Staff', 'People'] })
    const renew = async () => {
      const { file } = await vault.exportBundle('intern', join(dir, 'renewal.kgbundle'))
      return intern.session.importBundle(file)
    }
    await renew()
    const old = copyOf(path, join(dir, 'old'))
    expect((await vault.changePolicy({ kind: 'remove-user', name: 'accountant' })).renew).toEqual(['intern'])
    expect(await pathsIn(accountant.vault)).toEqual([])
    expect(await pathsIn(intern.vault)).toEqual(['people/file.txt'])
    expect(await intern.vault.notices()).toEqual([
      { kind: 'bundle-out-of-date', message: expect.stringMatching(/intern.*ask the vault's owner/) },
    ])

    expect(await renew()).toMatchObject({ user: 'intern', renewal: true, secrets: 2 })
    expect(await intern.vault.notices()).toEqual([])
    expect((await vault.status()).renew).toEqual([])
    for (const each of [intern.vault, await intern.session.open(old)])
      expect(await pathsIn(each)).toEqual(['people/file.txt', 'staff/file.txt'])
  })

  test('after a lost bundle rotates all that its user reads, and replaces the passphrase', async () => {
    const { vault, dir, accountant } = await twoDepartments()
    expect(await vault.changePolicy({ kind: 'reset-user', name: 'accountant' })).toMatchObject({
      access: [],
      rotated: ['Finance', 'Staff'],
      renew: ['accountant', 'intern'],
    })
    const { file, passphrase } = await vault.exportBundle('accountant', join(dir, 'new.kgbundle'))
    expect(passphrase).not.toBe(accountant.bundle.passphrase)
    await expect(accountant.session.importBundle(file)).rejects.toMatchObject({ code: 'passphrase-needed' })
    expect(await pathsIn(accountant.vault)).toEqual([])
  })

  test('rotates for a user who was never given a bundle, once anybody was', async () => {
    const { vault, reader } = await quickOffice()
    const remove = (name: string) => vault.changePolicy({ kind: 'remove-user', name })
    expect((await remove('recruiter')).rotated).toEqual([])
    await reader('chair')
    expect((await remove('intern')).rotated).toEqual(['Staff'])
  })
})

test('widening access and renaming rotate nothing, and rewrite no pack', async () => {
  const { vault, path, chair, recruiter } = await twoDepartments()
  const packs = packsIn(path)
  const changes: [PolicyChange, string[]][] = [
    [{ kind: 'apply', policy: POLICY }, ['recruiter']],
    [edited(({ labels }) => labels.push({ name: 'Owners', reads: ['Board'] })), []],
    [{ kind: 'add-user', name: 'founder', labels: ['owners'] }, ['founder']],
    [{ kind: 'set-user', name: 'INTERN', labels: ['Finance'] }, ['intern']],
    [{ kind: 'import-users', users: [{ name: 'Chair', labels: ['Board', 'staff'] }] }, []],
    [{ kind: 'rename-label', from: 'staff', to: 'Everyone' }, []],
  ]
  for (const [change, renew] of changes) {
    expect(await vault.changePolicy(change)).toMatchObject({
      applied: true,
      rotated: [],
      renew,
      reencryptBytes: 0,
    })
  }
  expect(packsIn(path)).toEqual(packs)
  expect(await chair.vault.stat('staff/file.txt')).toMatchObject({ label: 'Everyone' })
  // People now covers a label that the old bundle never reaches.
  expect(await noticeKinds(recruiter.vault)).toEqual(['bundle-out-of-date'])
})

test('before the first export each change plans anew, and rewrites no pack', async () => {
  const { vault, path, reader } = await quickOffice()
  const packs = packsIn(path)
  const crowd = (label: string, count: number): PolicyChange => ({
    kind: 'import-users',
    users: Array.from({ length: count }, (_, at) => ({ name: `${label} ${at}`, labels: [label] })),
  })
  for (const [change, parent] of [
    [crowd('People', 2), 'People'],
    [crowd('Finance', 4), 'Finance'],
    [{ kind: 'replan', strategy: 'all-keys' }, null],
  ] as const) {
    expect(await vault.changePolicy(change)).toMatchObject({ rotated: [], renew: [], reencryptBytes: 0 })
    expect(await vault.plan()).toMatchObject({ drift: 0, parents: { Staff: parent } })
  }
  expect(packsIn(path)).toEqual(packs)
  expect(`${await readAll((await reader('recruiter')).vault, 'staff/file.txt')}`).toBe('for Staff')
})

test('after an export the plan drifts, and a re-plan rotates only what moves', async () => {
  const { vault, reader } = await quickOffice()
  const chair = await reader('chair')
  const other = (await vault.plan()).parents.Staff === 'Finance' ? 'People' : 'Finance'
  for (const name of ['first', 'second', 'third'])
    await vault.changePolicy({ kind: 'add-user', name, labels: [other] })
  expect((await vault.status()).plan).toMatchObject({ totalSecrets: 11, optimalSecrets: 8, drift: 3 })

  expect(await vault.changePolicy({ kind: 'replan' })).toMatchObject({ rotated: ['Staff'], access: [] })
  expect(await vault.plan()).toMatchObject({ totalSecrets: 8, drift: 0, parents: { Staff: other } })
  expect(await vault.changePolicy({ kind: 'replan' })).toMatchObject({ applied: false, rotated: [] })
  expect(await pathsIn(chair.vault)).toHaveLength(4)

  await vault.changePolicy({ kind: 'replan', strategy: 'all-keys' })
  expect(await vault.status()).toMatchObject({ strategy: 'all-keys', renew: ['chair'], plan: { drift: 0 } })
  expect((await reader('chair')).bundle.secrets).toBe(4)
})

test('a deleted label hands its files to the label that the owner chose', async () => {
  const { vault, add, accountant, recruiter } = await twoDepartments()
  await add('staff', 'Staff', { 'empty/': '' })
  const impact = await vault.changePolicy(DELETE_STAFF, { moveFiles: [{ from: 'staff', to: 'people' }] })
  expect(impact).toMatchObject({ labels: { removed: ['Staff'] }, reencryptBytes: 9, exposedBytes: 0 })
  expect(await pathsIn(accountant.vault)).toEqual(['finance/file.txt'])
  expect(`${await readAll(recruiter.vault, 'staff/file.txt')}`).toBe('for Staff')
  expect((await recruiter.vault.browse({ folder: 'staff', sort: 'name', offset: 0, limit: 9 })).total).toBe(2)
})

test('a dry run writes nothing, and says what the change then does', async () => {
  const { vault, path, profile } = await twoDepartments()
  const changes: [PolicyChange, ChangeOptions?][] = [
    [{ kind: 'rotate-label', name: 'Finance' }],
    [{ kind: 'reset-user', name: 'recruiter' }],
    [{ kind: 'replan', strategy: 'all-keys' }],
    [DELETE_STAFF, { moveFiles: [{ from: 'Staff', to: 'Board' }] }],
    [{ kind: 'remove-user', name: 'chair' }],
  ]
  for (const [change, options] of changes) {
    const state = async () => [readTree(path), readTree(profile), await vault.status(), await vault.list()]
    const before = JSON.stringify(await state())
    const preview = await vault.changePolicy(change, { ...options, dryRun: true })
    expect(JSON.stringify(await state()) === before, change.kind).toBe(true)
    expect([preview.applied, preview.reencryptBytes > 0]).toEqual([false, true])
    expect(await vault.changePolicy(change, options)).toEqual({ ...preview, applied: true })
  }
})

test('a document that changes nothing makes no commit, with ids or without', async () => {
  const { vault, reader } = await quickOffice()
  await reader('chair')
  const { generation } = await vault.status()
  for (const policy of [await vault.policy(), POLICY])
    expect(await vault.changePolicy({ kind: 'apply', policy })).toMatchObject({ applied: false, access: [] })
  expect(await vault.status()).toMatchObject({ generation })
})

test('each bad change has its own code, and changes nothing', async () => {
  const { vault, path } = await quickOffice()
  const bad: [string, RegExp, PolicyChange, ChangeOptions?][] = [
    ['unknown-label', /"Finanse".*"Finance"/, { kind: 'add-user', name: 'new', labels: ['Finanse'] }],
    ['unknown-label', /"Legal"/, { kind: 'import-users', users: [{ name: 'new', labels: ['Legal'] }] }],
    ['unknown-label', /"Legal"/, { kind: 'rotate-label', name: 'Legal' }],
    ['unknown-user', /"intren".*"intern"/, { kind: 'remove-user', name: 'intren' }],
    ['unknown-user', /"nobody"/, { kind: 'reset-user', name: 'nobody' }],
    ['exists', /"chair"/, { kind: 'add-user', name: ' CHAIR ', labels: [] }],
    ['exists', /"Board"/, { kind: 'rename-label', from: 'Staff', to: 'board' }],
    ['bad-input', /name/, { kind: 'add-user', name: ' ', labels: [] }],
    ['bad-input', /no labels/, { kind: 'apply', policy: { labels: [], users: [] } }],
    ['cycle', /"Staff"/, edited(({ labels }) => labels[3]!.reads.push('Board'))],
    ['label-has-files', /"Staff" holds 1 file/, DELETE_STAFF],
    ['unknown-label', /"Staff"/, DELETE_STAFF, { moveFiles: [{ from: 'Staff', to: 'Staff' }] }],
    ['bad-input', /does not delete "People"/, DELETE_STAFF, { moveFiles: [{ from: 'People', to: 'Board' }] }],
  ]
  for (const [code, message, change, options] of bad)
    expect(await expectRefusal(path, code, () => vault.changePolicy(change, options))).toMatch(message)
})
