/** Every release must pass these on the fixtures as they are. */
import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { describe, expect, test } from 'vitest'
import type { Vault } from '../../main/engine/api.ts'
import { openProfile, pathsIn, readAll, readTree, temporaryFolder, writeTree } from '../support/office.ts'
import { digest, digestOfFiles, fixturesOf, FORMATS, thaw } from './frozen.ts'
import { keysOfPhrase, openBundle, openKeyring } from './reader/keys.ts'
import { openReply } from './reader/personal.ts'
import { readWithBundle, readWithPhrase } from './reader/vault.ts'
import { armoured, sealedBundle } from './spell.ts'

const FROZEN = {
  1: {
    checksum: '462fb9135789a32836b3524637cab96cfeb2db3b8999d518b855a9e9e57c92bb',
    vaults: ['vault', 'vault-aes'],
    owner: 'owner pin place reader sources',
    reader: 'pin place reader',
  },
  2: {
    checksum: '6ad4b8e2cc7f6b1102760eb714934df1e9ee6c375735d38214e19ea16105285c',
    vaults: ['vault', 'vault-aes', 'migrated'],
    owner: 'copies desk earlierSources kept opened owner pin place reader sources',
    reader: 'pin place reader visits',
  },
}
const EVERY_LABEL = ['Board', 'Finance', 'People', 'Staff']

function copyOfFixtures(format = 2) {
  const dir = temporaryFolder()
  const contents = thaw(dir, format)
  const at = (...parts: string[]) => join(dir, ...parts)
  return {
    ...contents,
    at,
    session: async (profile: string) => (await openProfile(at(profile))).session,
    /** The digests of what a vault was given under these labels. */
    given: (name: string, labels: string[]) =>
      Object.fromEntries(
        Object.entries(contents.vaults[name].labels).filter(([label]) => labels.includes(label)),
      ),
  }
}

function digestsByLabel(files: { path: string; label: string; contents: Uint8Array }[]) {
  return Object.fromEntries(
    [...Map.groupBy(files, ({ label }) => label)].map(([label, group]) => [
      label,
      digestOfFiles(Object.fromEntries(group.map(({ path, contents }) => [path, contents]))),
    ]),
  )
}

async function extracted(vault: Vault) {
  const out = temporaryFolder()
  expect(await vault.extract([], { out })).toMatchObject({ skipped: [], renamed: [] })
  expect(readdirSync(join(out, 'staff', 'empty folder'))).toEqual([])
  expect((await vault.verify()).ok).toBe(true)
  const files = await vault.list()
  return digestsByLabel(files.map((file) => ({ ...file, contents: readFileSync(join(out, file.path)) })))
}

const independently = ({ entries }) =>
  digestsByLabel(
    Object.keys(entries).flatMap((path) => (entries[path].folder ? [] : { path, ...entries[path] })),
  )

describe.each(FORMATS)('format %i', (format) => {
  const VAULTS = FROZEN[format].vaults

  test('the fixtures are frozen: a new format gets a folder of its own', () => {
    expect(digestOfFiles(readTree(fixturesOf(format)))).toBe(FROZEN[format].checksum)
  })

  test.each(VAULTS)("the owner's keyring opens all of %s", async (name) => {
    const { at, session, given, mtime } = copyOfFixtures(format)
    const vault = await (await session('owner')).open(at(name))
    expect(await extracted(vault)).toEqual(given(name, EVERY_LABEL))
    expect(await vault.stat('staff/empty')).toEqual({ path: 'staff/empty', label: 'Staff', size: 0, mtime })
    expect((await vault.policy()).labels.map((label) => label.name)).toEqual(EVERY_LABEL)
    expect((await vault.log())[0]).toMatchObject({ generation: 1, action: 'create' })
  })

  test.each(VAULTS)("the reader's keyring opens its part of %s, and remembers the words", async (name) => {
    const { at, session, given } = copyOfFixtures(format)
    const reader = await session('reader')
    const vault = await reader.open(at(name))
    expect(await extracted(vault)).toEqual(given(name, ['Finance', 'Staff']))
    expect(await vault.notices()).toEqual([])
    expect(await reader.importBundle(at(`${name}.kgbundle`))).toMatchObject({
      user: 'accountant',
      renewal: true,
    })
  })

  test('the shared copy opens with its bundle, in a new keyring', async () => {
    const { at, session, given, shareWords } = copyOfFixtures(format)
    const reader = await session('new')
    await reader.importBundle(at('share', 'intern.kgbundle'), shareWords)
    expect(await extracted(await reader.open(at('share', 'vault')))).toEqual(given('vault', ['Staff']))
  })

  test('the owner goes on writing, and the frozen reader follows', async () => {
    const { at, session, vaults } = copyOfFixtures(format)
    const vault = await (await session('owner')).open(at('vault'))
    expect((await vault.notices()).map(({ kind }) => kind)).toEqual(['exposed'])
    expect(await vault.reencrypt()).toMatchObject({ exposedBytes: 0 })
    await vault.add([writeTree(at('later'), { 'new.txt': 'new' })], { label: 'Finance' })
    const { passphrase } = await vault.exportBundle('accountant', at('renewed.kgbundle'))
    expect(passphrase).toBe(vaults.vault.words)
    expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })

    const read = await (await session('reader')).open(at('vault'))
    expect(String(await readAll(read, 'later/new.txt'))).toBe('new')
    expect(String(await readAll(read, 'staff/\uff21.txt'))).toBe('A wide letter')
    expect(await read.notices()).toEqual([])
  })

  test.each(VAULTS)('the phrase recovers %s in a new keyring', async (name) => {
    const { at, session, given, vaults } = copyOfFixtures(format)
    const owner = await session('new')
    const { vaultId, recoveryPhrase } = vaults[name]
    expect(await owner.recover(at(name), recoveryPhrase)).toMatchObject({ vaultId, name: 'Office' })
    const vault = await owner.open(at(name))
    expect(await extracted(vault)).toEqual(given(name, EVERY_LABEL))
    await vault.confirmNewest()
    await vault.remove(['staff/empty'])
    expect(await pathsIn(vault)).not.toContain('staff/empty')
  })

  test('the independent reader opens the vaults and the shared copy', () => {
    const { at, given, vaults, shareWords } = copyOfFixtures(format)
    for (const name of VAULTS) {
      const { words, recoveryPhrase } = vaults[name]
      expect(independently(readWithPhrase(at(name), recoveryPhrase))).toEqual(given(name, EVERY_LABEL))
      const read = readWithBundle(at(name), at(`${name}.kgbundle`), words)
      expect(independently(read)).toEqual(given(name, ['Finance', 'Staff']))
      expect(read.pages).toBe(name === 'vault' ? 3 : 1)
    }
    const shared = readWithBundle(at('share', 'vault'), at('share', 'intern.kgbundle'), shareWords)
    expect(independently(shared)).toEqual(given('vault', ['Staff']))
  })

  test.each(['owner', 'reader'])(
    "the independent reader opens the %s's keyring, whose paths are made up",
    (profile) => {
      const { at, passphrase } = copyOfFixtures(format)
      const db = new Database(at(profile, 'keyring.sqlite'))
      const stored = db.prepare('SELECT sealed FROM profile_key').pluck().get()
      const records = openKeyring(stored, db.prepare('SELECT id, sealed FROM records').all(), passphrase)
      db.close()
      expect([...new Set(records.map(({ kind }) => kind))].sort().join(' ')).toBe(FROZEN[format][profile])
      expect(new Set(JSON.stringify(records).match(/(?<=")\/[^/"]*/g))).toEqual(new Set(['/office']))
    },
  )
})

describe('what format 2 adds', () => {
  test('versions are there to read, and the last change to undo', async () => {
    const { at, session, versions } = copyOfFixtures()
    const vault = await (await session('owner')).open(at('vault'))
    const found = {}
    for (const { id, path } of await vault.versions())
      found[path] = String(await readAll(vault, { version: id }))
    expect(found).toEqual(versions)
    await vault.undo()
    expect(String(await readAll(vault, 'staff/notice.txt'))).toBe(versions['staff/notice.txt'])
  })

  test('folders keep their labels', async () => {
    const { at, session } = copyOfFixtures()
    const rules = await (await (await session('owner')).open(at('vault'))).rules()
    expect(rules.map(({ path, label }) => [path, label])).toEqual(
      EVERY_LABEL.map((label) => [label.toLowerCase(), label]),
    )
  })

  test('the reply is accepted once, and the edit that was kept is stored', async () => {
    const { at, session, reply, kept } = copyOfFixtures()
    const owner = await session('owner')
    const vault = await owner.open(at('vault'))
    const accept = () => vault.acceptReply(at('reply.kgreply'), { label: 'Board', to: 'reply' })
    await accept()
    await vault.extract(['reply'], { out: at('out') })
    expect(digestOfFiles(readTree(at('out', 'reply')))).toBe(reply)
    await expect(accept()).rejects.toMatchObject({ code: 'exists' })

    const { path, action } = await vault.storeKept(owner.keeper.list()[0].id)
    expect([path, action]).toEqual(['staff/caf\u00e9 \u{1f333}.txt', 'updated'])
    expect(String(await readAll(vault, path))).toBe(kept)
  })

  test('the backup opens, and the keyring knows it and the share', async () => {
    const { at, session, given } = copyOfFixtures()
    const owner = await session('owner')
    const kinds = async (name: string) =>
      (await (await owner.open(at(name))).copies()).map(({ kind }) => kind)
    expect([await kinds('vault'), await kinds('vault-aes')]).toEqual([['share'], ['backup']])
    expect(await extracted(await owner.open(at('backup')))).toEqual(given('vault-aes', EVERY_LABEL))
  })

  test('the independent reader opens the history and the reply, and needs the renewal', () => {
    const { at, vaults, versions, reply } = copyOfFixtures()
    const { recoveryPhrase, words } = vaults.vault
    const read = readWithPhrase(at('vault'), recoveryPhrase)
    const byPath = (files) =>
      Object.fromEntries(files.map(({ path, contents }) => [path, Buffer.from(contents)]))
    expect(digestOfFiles(byPath(read.versions))).toBe(digestOfFiles(versions))
    const { files } = openReply(readFileSync(at('reply.kgreply')), keysOfPhrase(recoveryPhrase).personalKey)
    expect(digestOfFiles(byPath(files))).toBe(reply)
    const { anchors } = openBundle(readFileSync(at('vault.kgbundle')), words)
    expect(anchors.filter(({ tag }) => tag in read.root.catalogs)).toEqual([])
  })

  test('the migrated vault has pages of both formats', () => {
    const { at, vaults } = copyOfFixtures()
    const { root, entries } = readWithPhrase(at('migrated'), vaults.migrated.recoveryPhrase)
    expect([root.format, entries['staff/empty'].changed]).toEqual([2, 0])
    expect(entries['people/contract.txt'].changedIn).toBe(root.generation)
  })
})

const newer = (what: string, known = 1) => ({
  code: 'newer-format',
  message: expect.stringMatching(
    `^${what} .*is in format ${known + 1}, .* up to format ${known}; install a newer Keygrove`,
  ),
})

test('a newer vault is refused by name, even beside a root that is known; a flipped version is only damage', async () => {
  const { at, session } = copyOfFixtures()
  const owner = await session('owner')
  const file = at('vault', 'roots', readdirSync(at('vault', 'roots'))[0])
  const bytes = readFileSync(file).with(4, 3)
  writeFileSync(file, bytes)
  expect(await pathsIn(await owner.open(at('vault')))).toContain('staff/empty')

  renameSync(file, at('vault', 'roots', `99-${digest(bytes)}.a`))
  await expect(owner.open(at('vault'))).rejects.toMatchObject(newer('This vault', 2))
})

test('a newer bundle is refused by name, before its passphrase is asked for', async () => {
  const { at, session } = copyOfFixtures()
  writeFileSync(at('newer.kgbundle'), armoured(sealedBundle(undefined, { version: 3 })))
  const importing = (await session('reader')).importBundle(at('newer.kgbundle'))
  await expect(importing).rejects.toMatchObject(newer('This bundle', 2))
})

test('a newer keyring is refused by name, and left as it is', async () => {
  const { at, session } = copyOfFixtures()
  new Database(at('owner', 'keyring.sqlite')).exec('PRAGMA user_version = 2').close()
  const before = digestOfFiles(readTree(at('owner')))
  await expect(session('owner')).rejects.toMatchObject(newer('The keyring'))
  expect(digestOfFiles(readTree(at('owner')))).toBe(before)
})
