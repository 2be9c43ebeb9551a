/** Files that a virus scanner holds, or that the system withholds, and errors that Node has no words for. */
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { objectFile } from '../../main/format/layout.ts'
import { fs } from '../../main/io/fs.ts'
import { readTree } from '../support/office.ts'
import { packIds } from '../support/packs.ts'
import { routine } from '../support/routine.ts'

const packFiles = (vault) => [...packIds(vault)].map((id) => join(vault, objectFile(id)))

afterEach(() => void vi.restoreAllMocks())

/** Makes a call fail whenever `when` holds for its first argument. `code` may be a function. */
function failing(call, code, when = (_path) => true) {
  const real = fs[call]
  vi.spyOn(fs, call).mockImplementation((path, ...rest) => {
    if (when(String(path)))
      throw Object.assign(new Error('raw'), { code: typeof code === 'function' ? code() : code, path })
    return real(path, ...rest)
  })
}

test('a scanner that holds each file for 150 ms stops no add and no extract', async () => {
  const { vault, write, addAgain, dir, at } = await routine()
  const since = new Map()
  const isHeld = (path) =>
    performance.now() - since.set(path, since.get(path) ?? performance.now()).get(path) < 150
  const codes = ['EPERM', 'EBUSY', 'EACCES']
  for (const call of ['renameSync', 'unlinkSync']) failing(call, () => codes[since.size % 3], isHeld)
  write({ 'new.txt': 'new' })
  expect(await addAgain()).toMatchObject({ added: 1 })
  await vault.extract([], { out: join(dir, 'out') })
  expect(await vault.extract(['office/new.txt'], { out: join(dir, 'out'), overwrite: true })).toMatchObject({
    skipped: [],
  })
  expect(readTree(join(dir, 'out', 'office'))).toEqual(readTree(at()))
  expect(since.size).toBeGreaterThan(5)
})

test('decrypted files that stay under a temporary name are named', async () => {
  const { vault, dir } = await routine()
  const out = join(dir, 'out')
  for (const call of ['renameSync', 'unlinkSync']) failing(call, 'EBUSY', (path) => path.endsWith('.part'))
  const { skipped } = await vault.extract(['office/menu.txt'], { out, base: 'office' })
  expect(skipped[0].reason).toContain(`stays in ${join(out, readdirSync(out)[0])}`)
  await expect(vault.extract([], { out })).rejects.toThrow(/decrypted files are in .*\.part/)
})

test.each([
  ['ECONNABORTED', /unplugged/],
  ['ENOTSUP', /does not support/],
  ['UNKNOWN', /could not supply/],
  ['Unknown system error -117', /file system is damaged/],
  ['EACCES', /denied for .*sudo/],
])('%s is put in plain words', async (code, words) => {
  const { write, addAgain } = await routine()
  write({ 'new.txt': 'new' })
  failing('openSync', code, (path) => path.endsWith('.kgtmp'))
  await expect(addAgain()).rejects.toThrow(words)
})

describe.each(['UNKNOWN', 'EACCES'])('an object that answers %s', (code) => {
  test('is reported with all the rest, and is never dropped as lost', async () => {
    const { vault, engine, read } = await routine()
    const [pack] = packFiles(vault.path)
    failing('openSync', code, (path) => path === pack)
    expect((await vault.verify()).problems).toMatchObject([
      {
        message: expect.stringContaining('may be whole'),
        files: expect.arrayContaining(['office/menu.txt']),
      },
    ])
    expect(await engine.verify(vault.path)).toMatchObject({ ok: false })
    await expect(vault.repair({ dropLost: true })).rejects.toThrow(/nothing is dropped/)
    vi.restoreAllMocks()
    expect(await read('office/menu.txt')).toBe('soup')
  })

  test('for its whole folder does not end a check without keys', async () => {
    const { vault, engine } = await routine()
    const folder = join(packFiles(vault.path)[0], '..')
    for (const call of ['openSync', 'readdirSync']) failing(call, code, (path) => path.startsWith(folder))
    const { problems } = await engine.verify(vault.path)
    vi.restoreAllMocks()
    expect(problems).toHaveLength(readdirSync(folder).length)
  })
})
