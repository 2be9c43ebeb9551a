/** A reader sees the old vault or the new one, wherever a commit falls in their work. */
import { randomBytes } from 'node:crypto'
import { readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import type { Vault } from '../../main/engine/api.ts'
import { fs } from '../../main/io/fs.ts'
import { PASSPHRASE } from '../support/cli.ts'
import { makeOffice, pathsIn, readAll, readTree, temporaryFolder } from '../support/office.ts'
import { MEMORY, readImage, restoreImage } from './support/image.ts'
import { tally } from './support/tally.ts'

const count = tally('Commits during a read')
const PATHS = ['docs/edited', 'docs/kept']

const ACTIONS: Record<string, (vault: Vault, out: string) => Promise<void>> = {
  async list(vault) {
    expect(await pathsIn(vault)).toEqual(PATHS)
    expect(await vault.notices()).toEqual([])
  },
  async read(vault) {
    expect(`${await readAll(vault, 'docs/kept')}`).toBe('kept')
    expect(`${await readAll(vault, 'docs/edited')}`).toMatch(/^version \d+$/)
  },
  async extract(vault, out) {
    rmSync(out, { recursive: true, force: true })
    expect(await vault.extract([], { out })).toMatchObject({ extracted: 2, skipped: [] })
    const files = Object.entries(readTree(out)).map(([path, bytes]) => `${path}: ${bytes}`)
    expect(files).toEqual([expect.stringMatching(/^docs\/edited: version \d+$/), 'docs/kept: kept'])
  },
  async verify(vault) {
    const { ok, problems } = await vault.verify()
    expect(problems.filter(({ severity }) => severity === 'error')).toEqual([])
    expect(ok).toBe(true)
  },
}

async function sharedOffice(threads = 0) {
  const office = await makeOffice({ dir: temporaryFolder(MEMORY), threads })
  const edit = (version: number) => office.add('docs', 'Staff', { edited: `version ${version}` })
  await office.add('docs', 'Staff', { kept: 'kept', edited: 'version 0' })
  return { ...office, edit, out: join(office.dir, 'out'), intern: await office.reader('intern') }
}

test.each(Object.keys(ACTIONS))('a whole commit lands before each look that %s takes', async (action) => {
  const { path, edit, out, intern } = await sharedOffice()
  const [before, keyring] = [readImage(path), readImage(intern.profile)]
  await edit(1)
  const after = readImage(path)
  await intern.session.lock()

  let looks = 0
  let due = 0
  for (const name of ['openSync', 'readdirSync', 'readFileSync'] as const) {
    const real = fs[name] as (...args: unknown[]) => never
    vi.spyOn(fs, name).mockImplementation((...args: unknown[]) => {
      if (`${args[0]}`.startsWith(path) && ++looks === due) restoreImage(path, after)
      return real(...args)
    })
  }
  try {
    for (due = 1; due === 1 || looks >= due - 1; due++) {
      looks = -Infinity
      restoreImage(path, before)
      restoreImage(intern.profile, keyring)
      const session = await intern.engine.unlock(PASSPHRASE)
      looks = 0
      await ACTIONS[action]!(await session.open(path), out)
      await session.lock()
    }
  } finally {
    vi.restoreAllMocks()
  }
  expect(due).toBeGreaterThan(20)
  count({ moments: due - 2 })
})

test('a reader works on while the owner commits on other threads', async () => {
  const { edit, out, intern } = await sharedOffice(2)
  let isWriting = true
  const writing = (async () => {
    for (let version = 1; version <= 15; version++) await edit(version)
  })().finally(() => (isWriting = false))
  do for (const action of ['list', 'read', 'extract']) await ACTIONS[action]!(intern.vault, out)
  while (isWriting)
  await writing
  expect(`${await readAll(intern.vault, 'docs/edited')}`).toBe('version 15')
})

test('a file that is replaced in the middle of a read is never mixed with its successor', async () => {
  const { add, intern } = await sharedOffice()
  const old = randomBytes(12 * 1024 * 1024)
  await add('video', 'Staff', { clip: old })
  const pieces: Uint8Array[] = []
  const reading = (async () => {
    for await (const piece of intern.vault.read('video/clip')) {
      if (pieces.push(piece) === 1) await add('video', 'Staff', { clip: Buffer.alloc(old.length) })
    }
  })()
  await expect(reading).rejects.toMatchObject({ code: 'changed' })
  const read = Buffer.concat(pieces)
  expect(read.equals(old.subarray(0, read.length))).toBe(true)
})

test('an extraction that is cancelled at any point leaves only whole files', async () => {
  const { add, vault, out } = await sharedOffice()
  const large = randomBytes(17 * 1024 * 1024)
  await add('video', 'Board', { clip: large })
  let cancelled = 0
  for (let at = 0; ; at++) {
    rmSync(out, { recursive: true, force: true })
    const controller = new AbortController()
    let reports = 0
    const task = { signal: controller.signal, onProgress: () => reports++ === at && controller.abort() }
    await vault.extract([], { out }, task).catch((error) => {
      expect(error.code).toBe('cancelled')
      cancelled++
    })
    expect(readdirSync(out, { recursive: true }).filter((name) => name.includes('.part'))).toEqual([])
    const whole: Record<string, Buffer> = {
      'docs/edited': Buffer.from('version 0'),
      'docs/kept': Buffer.from('kept'),
      'video/clip': large,
    }
    for (const [path, bytes] of Object.entries(readTree(out)))
      expect(bytes.equals(whole[path]!), path).toBe(true)
    if (!controller.signal.aborted) break
  }
  expect(cancelled).toBeGreaterThan(2)
})
