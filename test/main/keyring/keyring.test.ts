import {
  existsSync,
  readFileSync,
  readdirSync,
  readlinkSync,
  renameSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import * as fc from 'fast-check'
import { expect, onTestFinished, test, vi } from 'vitest'
import { sha256 } from '../../../main/format/bytes.ts'
import { Keyring, type Stretch } from '../../../main/keyring/keyring.ts'
import { keyringFile } from '../../../main/keyring/location.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import { MEMORY } from '../../faults/support/image.ts'
import { CHEAP_KDF, PASSPHRASE } from '../../support/cli.ts'
import { temporaryFolder } from '../../support/office.ts'
import { passphraseKey } from '../../support/reference-kdf.ts'

const stretch: Stretch = async (input) => passphraseKey(input)
const PINS = { first: { generation: 1, hash: 'a marker' }, second: { generation: 2, hash: 'another' } }
const DAMAGED = { code: 'damaged', message: expect.stringMatching(/keyring.* is damaged/) }

async function makeKeyring(passphrase = PASSPHRASE) {
  const profile = join(temporaryFolder(MEMORY), 'profile')
  const keyring = await Keyring.create(profile, passphrase, CHEAP_KDF, stretch)
  for (const [name, pin] of Object.entries(PINS)) keyring.put('pin', name, pin)
  keyring.close()
  const file = keyringFile(profile)
  return {
    profile,
    file,
    async unlock(typed = passphrase, how = stretch) {
      const unlocked = await Keyring.unlock(profile, typed, how)
      onTestFinished(() => unlocked.close())
      return unlocked
    },
    edit<T>(change: (db: Database.Database) => T) {
      const db = new Database(file)
      const result = change(db)
      db.close()
      return result
    },
  }
}

test('it is one private file that shows no name or value', async () => {
  const { profile, file } = await makeKeyring()
  expect(readdirSync(profile)).toEqual(['keyring.sqlite'])
  if (process.platform !== 'win32')
    expect([profile, file].map((path) => statSync(path).mode & 0o777)).toEqual([0o700, 0o600])
  expect(readFileSync(file, 'latin1')).not.toMatch(/marker|first|generation/)
})

test('records behave as a map, and a transaction that fails leaves no trace', async () => {
  const keyring = await (await makeKeyring()).unlock()
  const model = new Map<string, string[]>()
  const step = fc.tuple(
    fc.constantFrom('', 'a', 'a\0b', 'ü', "'"),
    fc.option(fc.array(fc.string({ unit: 'binary' }))),
  )
  const holds = fc.property(fc.array(step), fc.boolean(), (steps, fails) => {
    const change = () => {
      for (const [name, value] of steps) {
        if (value) keyring.put('journal', name, value)
        else keyring.delete('journal', name)
      }
      if (fails) throw new Error('given up')
    }
    if (fails) expect(() => keyring.atomically(change)).toThrow('given up')
    else keyring.atomically(change)
    for (const [name, value] of fails ? [] : steps) void (value ? model.set(name, value) : model.delete(name))
    expect(new Map(keyring.all('journal').map(({ name, value }) => [name, value]))).toEqual(model)
    for (const [name] of steps) expect(keyring.get('journal', name)).toEqual(model.get(name))
  })
  await fc.assert(holds, { seed: 6, numRuns: 40 })
})

test('a wrong passphrase, a blank one and a second keyring are refused, and change nothing', async () => {
  const { profile, file, unlock } = await makeKeyring()
  const before = readFileSync(file)
  await expect(unlock('Correct horse battery staple')).rejects.toMatchObject({ code: 'wrong-passphrase' })
  await expect(Keyring.create(profile, 'other', CHEAP_KDF, stretch)).rejects.toMatchObject({ code: 'exists' })
  await expect((await unlock()).changePassphrase('  ', CHEAP_KDF, stretch)).rejects.toMatchObject({
    code: 'bad-input',
  })
  expect(readFileSync(file)).toEqual(before)
})

test('a passphrase is the same in composed, decomposed and compatibility forms', async () => {
  const { unlock } = await makeKeyring('caf\u00e9 \ufb01ve \uff21')
  expect((await unlock('cafe\u0301 five A')).get('pin', 'first')).toEqual(PINS.first)
  await expect(unlock('cafe five A')).rejects.toMatchObject({ code: 'wrong-passphrase' })
})

test('a change of passphrase keeps the records, and leaves nothing that the old one opens', async () => {
  const { file, unlock, edit } = await makeKeyring()
  const old = edit((db) => db.prepare('SELECT sealed FROM profile_key').pluck().get() as Buffer)
  await (await unlock()).changePassphrase('another', CHEAP_KDF, stretch)
  await expect(unlock()).rejects.toMatchObject({ code: 'wrong-passphrase' })
  expect((await unlock('another')).get('pin', 'second')).toEqual(PINS.second)
  expect(readFileSync(file).includes(old.subarray(25, 57))).toBe(false)
})

test('an old copy of the file and its passphrase open no record after a change of passphrase', async () => {
  const { unlock, edit } = await makeKeyring()
  const old = edit((db) => db.prepare('SELECT sealed FROM profile_key').pluck().get())
  const other = await unlock()
  await (await unlock()).changePassphrase('another', CHEAP_KDF, stretch)
  expect(() => other.put('pin', 'late', PINS.second)).toThrow(/passphrase/)
  edit((db) => db.prepare('UPDATE profile_key SET sealed = ?').run(old))
  await expect(unlock().then((keyring) => keyring.all('pin'))).rejects.toMatchObject(DAMAGED)
})

test('a newer schema is refused by its number, and left as it is', async () => {
  const { profile, file, unlock, edit } = await makeKeyring()
  edit((db) => db.pragma('user_version = 41'))
  const before = readFileSync(file)
  expect(Keyring.exists(profile)).toBe(true)
  await expect(unlock()).rejects.toMatchObject({
    code: 'newer-format',
    message: expect.stringMatching(/format 41/),
  })
  expect(readFileSync(file)).toEqual(before)
})

test.each([
  ['memory', 4],
  ['passes', 8],
])('a stored cost in %s beyond the cap is refused before it is paid', async (_, position) => {
  const { unlock, edit } = await makeKeyring()
  edit((db) => {
    const body = (db.prepare('SELECT sealed FROM profile_key').pluck().get() as Buffer).subarray(0, -32)
    body.fill(0xff, position, position === 4 ? 8 : 9)
    db.prepare('UPDATE profile_key SET sealed = ?').run(Buffer.concat([body, sha256(body)]))
  })
  const paid = vi.fn(stretch)
  await expect(unlock(PASSPHRASE, paid)).rejects.toThrow(/cost is outside the limits/)
  expect(paid).not.toHaveBeenCalled()
})

test.each([
  [
    'swapped',
    'UPDATE records SET sealed = (SELECT sealed FROM records AS other WHERE other.id != records.id)',
  ],
  ['turned into text', "UPDATE records SET sealed = 'text'"],
  ['emptied', "UPDATE records SET sealed = x''"],
])('rows that were %s are damage', async (_, sql) => {
  const { unlock, edit } = await makeKeyring()
  edit((db) => db.exec(sql))
  const keyring = await unlock()
  expect(() => [keyring.get('pin', 'first'), keyring.get('pin', 'second')]).toThrow(
    expect.objectContaining(DAMAGED),
  )
  expect(() => keyring.all('pin')).toThrow(expect.objectContaining(DAMAGED))
})

test('a damaged file is called damaged, and no new keyring replaces it', async () => {
  const harms: ((made: Awaited<ReturnType<typeof makeKeyring>>) => unknown)[] = [
    ({ file }) => writeFileSync(file, 'not a database'.repeat(100)),
    ({ file }) => truncateSync(file, 5000),
    ({ edit }) => edit((db) => db.exec('DELETE FROM profile_key')),
    ({ edit }) => edit((db) => db.exec('DROP TABLE records')),
  ]
  for (const harm of harms) {
    const made = await makeKeyring()
    harm(made)
    expect(Keyring.exists(made.profile)).toBe(true)
    await expect(made.unlock()).rejects.toMatchObject(DAMAGED)
    await expect(Keyring.create(made.profile, 'other', CHEAP_KDF, stretch)).rejects.toMatchObject(DAMAGED)
    // Windows refuses this while a handle is open, and Linux shows the handle.
    renameSync(made.file, `${made.file}.aside`)
    const handles = process.platform === 'linux' ? readdirSync('/proc/self/fd') : []
    const open = handles.map((fd) => `/proc/self/fd/${fd}`).filter(existsSync)
    expect(open.map((link) => readlinkSync(link))).not.toContain(`${made.file}.aside`)
  }
})

test('a flipped byte never gives a wrong record, hides one, or passes for a wrong passphrase', async () => {
  const { profile, file } = await makeKeyring()
  const whole = readFileSync(file)
  const wrapping = new Map<string, Uint8Array>()
  const once: Stretch = async (input) => {
    const salt = `${input.kdf.salt}`
    return wrapping.get(salt) ?? wrapping.set(salt, passphraseKey(input)).get(salt)!
  }
  let refused = 0
  for (const [at, byte] of whole.entries()) {
    if (byte === 0 && at % 4096 > 16) continue
    writeFileSync(file, Buffer.from(whole).fill(byte ^ (1 << (at % 8)), at, at + 1))
    let keyring: Keyring | undefined
    try {
      keyring = await Keyring.unlock(profile, PASSPHRASE, once)
      expect(
        { first: keyring.get('pin', 'first'), second: keyring.get('pin', 'second') },
        `byte ${at}`,
      ).toEqual(PINS)
    } catch (error) {
      if (!(error instanceof KeygroveError)) throw error
      expect(['damaged', 'newer-format'], `byte ${at}: ${error.message}`).toContain(error.code)
      refused++
    } finally {
      keyring?.close()
    }
  }
  expect(refused).toBeGreaterThan(500)
})

test('a closed keyring refuses every call', async () => {
  const keyring = await (await makeKeyring()).unlock()
  keyring.close()
  expect(() => keyring.get('pin', 'first')).toThrow(/locked/)
  expect(() => keyring.put('pin', 'first', PINS.second)).toThrow(/locked/)
})
