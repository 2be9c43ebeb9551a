import { randomBytes } from 'node:crypto'
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { planPolicy } from '../../../main/plan/plan.ts'
import { PRFS, STRATEGIES } from '../../../shared/policy.ts'
import { intervalsPolicy } from '../../../shared/templates.ts'
import { copyOf, expectRefusal, quickFolder, quickOffice } from '../../support/folders.ts'
import { makeOffice, openProfile, POLICY, readTree, writeTree } from '../../support/office.ts'

describe.each(STRATEGIES)('a vault with the %s strategy', (strategy) => {
  test.each(PRFS)('and %s gives each user exactly their files, with the planned secrets', async (prf) => {
    const policy = intervalsPolicy(3)
    const { vault, dir, add, reader } = await makeOffice({ dir: quickFolder(), policy, strategy, prf })
    for (const { name } of policy.labels) await add(name, name, { file: randomBytes(50) })
    const [plan, source] = [planPolicy(policy, { strategy }), readTree(join(dir, 'source'))]
    expect(await vault.status()).toMatchObject({ strategy, prf, plan: { totalSecrets: plan.totalSecrets } })

    const reads = { '1-3': '1-3 1-2 2-3 1 2 3', '1-2': '1-2 1 2', '2-3': '2-3 2 3', 2: '2' }
    for (const [user, labels] of Object.entries(reads)) {
      const { vault: theirs, bundle } = await reader(user)
      await theirs.extract([], { out: join(dir, 'out', user) })
      const files = labels.split(' ').map((label) => [`${label}/file`, source[`${label}/file`]])
      expect(readTree(join(dir, 'out', user))).toEqual(Object.fromEntries(files))
      expect(bundle.secrets).toBe(plan.secrets[user]!.length)
    }
  })
})

test('each bad input has its own code and message, and changes nothing', async () => {
  const { vault, engine, session, path, dir, reader, recoveryPhrase } = await quickOffice()
  const intern = await reader('intern')
  const at = (name: string) => join(dir, name)
  const foreign = await session.createVault(at('foreign'), { policy: POLICY })
  writeTree(at('letters'), { 'letter.txt': 'mine' })
  for (const root of readdirSync(join(copyOf(path, at('damaged')), 'roots')))
    writeFileSync(join(at('damaged'), 'roots', root), 'KGRT')
  rmSync(join(copyOf(path, at('forged')), 'roots'), { recursive: true })
  copyOf(at('foreign/roots'), at('forged/roots'))
  await vault.share(['intern'], at('stick'))
  const newcomer = (await openProfile(at('newcomer'))).session
  const cycle = { labels: [{ name: 'A', reads: ['A'] }], users: [] }

  const bad: [string, () => Promise<unknown>][] = [
    ['wrong-passphrase', () => engine.unlock('not the passphrase')],
    ['no-access', () => intern.session.open(at('foreign'))],
    ['no-access', () => newcomer.open(path)],
    ['not-a-vault', () => session.open(at('letters'))],
    ['not-a-vault', () => session.open(at('absent'))],
    ['not-empty', () => session.createVault(at('letters'), { policy: POLICY })],
    ['not-empty', () => session.createVault(path, { policy: POLICY })],
    ['cycle', () => session.createVault(at('absent'), { policy: cycle })],
    ['unknown-label', () => vault.add([at('letters')], { label: 'Legal' })],
    ['damaged', () => intern.session.open(at('damaged'))],
    ['damaged', () => intern.session.open(at('forged'))],
    ['wrong-passphrase', () => newcomer.recover(path, foreign.recoveryPhrase)],
    ['wrong-passphrase', () => newcomer.recover(path, recoveryPhrase.replace(/\w+$/, ''))],
    ['read-only-copy', () => newcomer.recover(at('stick/vault'), recoveryPhrase)],
  ]
  const messages = new Set()
  for (const [code, action] of bad) messages.add(await expectRefusal(dir, code, action))
  expect([messages.size, existsSync(at('absent'))]).toEqual([bad.length, false])
})

test('reading writes nothing into the vault', async () => {
  const { vault, path, dir, reader } = await quickOffice()
  const intern = await reader('intern')
  const before = readTree(path)
  for (const each of [vault, intern.vault]) {
    await each.extract([], { out: join(dir, 'out', each.role) })
    await Promise.all([each.status(), each.verify()])
  }
  expect(readTree(path)).toEqual(before)
})

test('a vault taken off the list keeps its key, whatever is tried in its folder', async () => {
  const { session, path, dir, vaultId, recoveryPhrase, reader } = await quickOffice({ name: 'Office' })
  const intern = await reader('intern')
  expect(intern.session.knownVaults()).toMatchObject([
    { vaultId, name: 'Office', role: 'reader', user: 'intern' },
  ])
  expect(() => intern.session.recoveryPhrase(vaultId)).toThrow(expect.objectContaining({ code: 'not-owner' }))
  session.forgetPlace(vaultId)
  expect(session.knownVaults()).toEqual([])

  const arriving = copyOf(path, join(dir, 'arriving'))
  rmSync(join(arriving, 'roots'), { recursive: true })
  await expectRefusal(arriving, 'not-empty', () => session.createVault(arriving, { policy: POLICY }))
  expect(session.recoveryPhrase(vaultId)).toBe(recoveryPhrase)
  await session.open(path)
  expect(session.knownVaults()).toMatchObject([{ vaultId, name: 'Office', role: 'owner', path }])
})

test('a creation that stopped after its first root is started again, and no later vault is', async () => {
  const { session, vault, path, dir, vaultId } = await makeOffice({ dir: quickFolder() })
  const create = (folder: string) => session.createVault(folder, { policy: POLICY })
  const [stopped, early] = [copyOf(path, join(dir, 'stopped')), copyOf(path, join(dir, 'early'))]
  await expectRefusal(path, 'not-empty', () => create(path))
  session.forgetPlace(vaultId)
  expect((await create(stopped)).vaultId).not.toBe(vaultId)

  await vault.changePolicy({ kind: 'remove-user', name: 'intern' })
  for (const folder of [path, early]) await expectRefusal(folder, 'not-empty', () => create(folder))
})
