import { createHash, randomBytes } from 'node:crypto'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import type { Progress } from '../../../shared/vault.ts'
import { copyOf, noticeKinds, packsIn, quickOffice } from '../../support/folders.ts'
import { openProfile, readAll } from '../../support/office.ts'

const MIB = 1024 * 1024
const REMOVAL = { kind: 'remove-user', name: 'accountant' } as const

test('the count of exposed bytes follows every later change to those files', async () => {
  const { vault, path, add, reader } = await quickOffice()
  await add('ledgers', 'Finance', { a: 'x'.repeat(100), b: 'x'.repeat(200) })
  const chair = await reader('chair')
  const packs = packsIn(path)
  const exposure = async () => {
    const { exposedBytes, exposedLabels } = await vault.status()
    return [exposedBytes, exposedLabels]
  }
  expect(await vault.changePolicy(REMOVAL, { defer: true })).toMatchObject({
    reencryptBytes: 320,
    exposedBytes: 320,
  })
  expect(packsIn(path)).toEqual(packs)
  expect(await readAll(chair.vault, 'ledgers/b')).toHaveLength(200)
  expect(await noticeKinds(vault)).toEqual(['exposed'])

  await add('fresh', 'Finance', { a: 'under the new key' })
  await vault.move(['ledgers'], 'moved')
  await vault.changePolicy({ kind: 'rename-label', from: 'Finance', to: 'Accounts' })
  await vault.changePolicy({ kind: 'rotate-label', name: 'Staff' }, { defer: true })
  expect(await exposure()).toEqual([320, ['Accounts', 'Staff']])
  await vault.remove(['moved/a'])
  expect(await exposure()).toEqual([20, ['Accounts', 'Staff']])
  await vault.relabel(['staff'], 'Board')
  expect(await exposure()).toEqual([11, ['Accounts']])

  expect(await vault.reencrypt()).toEqual({ reencryptedBytes: 11, exposedBytes: 0 })
  const { generation, notices } = await vault.status()
  expect(await vault.reencrypt()).toEqual({ reencryptedBytes: 0, exposedBytes: 0 })
  expect([notices, (await vault.status()).generation]).toEqual([[], generation])
})

test('a cancelled re-encryption keeps the change and its progress, and the next run does the rest', async () => {
  const { vault, session, profile, path, dir, add } = await quickOffice()
  const contents = Buffer.alloc(161 * MIB, randomBytes(999))
  await add('large', 'Finance', { file: contents })
  await vault.exportBundles('all', join(dir, 'bundles'))
  const stop = new AbortController()
  const onProgress = ({ phase, done }: Progress) => phase === 'reencrypt' && done > 140 * MIB && stop.abort()
  await expect(vault.changePolicy(REMOVAL, {}, { signal: stop.signal, onProgress })).rejects.toMatchObject({
    code: 'cancelled',
    message: expect.stringContaining('The change is saved'),
  })

  await session.lock()
  const reopened = await (await openProfile(profile)).session.open(path)
  const { users, exposedBytes } = await reopened.status()
  expect([users, Math.floor(exposedBytes! / MIB)]).toEqual([3, 33])
  expect(await reopened.reencrypt()).toEqual({ reencryptedBytes: exposedBytes, exposedBytes: 0 })
  const hash = createHash('sha256')
  for await (const piece of reopened.read('large/file')) hash.update(piece)
  expect(hash.digest()).toEqual(createHash('sha256').update(contents).digest())
})

test('a damaged pack stays counted as exposed, and holds up no other', async () => {
  const { vault, path, add, reader } = await quickOffice()
  await reader('chair')
  const known = packsIn(path)
  await add('damaged', 'Finance', { file: 'x'.repeat(500) })
  const pack = join(
    path,
    Object.keys(packsIn(path)).find((file) => !known[file])!,
  )
  writeFileSync(pack, readFileSync(pack).fill(0, 100, 200))

  await expect(vault.changePolicy(REMOVAL)).rejects.toMatchObject({
    code: 'damaged',
    message: expect.stringMatching(/The change is saved.*damaged\/file/),
  })
  expect(await vault.status()).toMatchObject({ users: 3, exposedBytes: 500 })
  await vault.repair({ dropLost: true })
  expect(await vault.status()).toMatchObject({ exposedBytes: 0, notices: [] })
})

test('old packs that a stopped clean-up left behind are reported until they are gone', async () => {
  const { vault, path, dir, reader } = await quickOffice()
  await reader('chair')
  await vault.changePolicy(REMOVAL, { defer: true })
  const old = copyOf(path, join(dir, 'old'))
  await vault.reencrypt()
  const packs = packsIn(path)

  copyOf(old, path)
  expect(await noticeKinds(vault)).toEqual(['exposed'])
  await vault.reencrypt()
  expect([await vault.notices(), packsIn(path)]).toEqual([[], packs])
})
