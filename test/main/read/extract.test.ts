import { spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { CHUNK_BYTES, MAX_PLAINTEXT } from '../../../main/format/object.ts'
import { fs } from '../../../main/io/fs.ts'
import { LARGE_FILE } from '../../../main/read/parts.ts'
import { filledOffice, makeOffice, readAll, readTree, type Tree, writeTree } from '../../support/office.ts'
import { IS_WINDOWS, NO_LINKS } from '../../support/system.ts'

afterEach(() => vi.restoreAllMocks())

const asText = (folder: string) =>
  Object.fromEntries(Object.entries(readTree(folder)).map(([path, bytes]) => [path, String(bytes)]))

async function expectRoundTrip(tree: Tree) {
  const office = await makeOffice({ threads: 2 })
  expect((await office.add('docs', 'Staff', tree)).skipped).toEqual([])
  const out = join(office.dir, 'out')
  expect(await office.vault.extract([], { out })).toMatchObject({ skipped: [], renamed: [] })
  const extracted = readTree(join(out, 'docs'))
  expect(Object.keys(extracted).sort()).toEqual(Object.keys(tree).sort())
  for (const [path, bytes] of Object.entries(tree))
    expect(extracted[path]!.equals(Buffer.from(bytes)), path).toBe(true)
  return office
}

test('sizes one byte either side of a chunk and of a pack round-trip, whole and by range', async () => {
  const sizes = [1, CHUNK_BYTES, LARGE_FILE, MAX_PLAINTEXT].flatMap((size) => [size - 1, size, size + 1])
  const tree = Object.fromEntries(sizes.map((size) => [`${size}.bin`, randomBytes(size)]))
  const { vault } = await expectRoundTrip(tree)
  for (const [name, bytes] of Object.entries(tree)) {
    const offset = Math.max(0, bytes.length - 3)
    expect(await readAll(vault, `docs/${name}`, { offset, length: 100 })).toEqual(bytes.subarray(offset))
    expect(await readAll(vault, `docs/${name}`, { offset: bytes.length + 1 })).toHaveLength(0)
  }
  await expect(readAll(vault, 'docs/1.bin', { offset: -1 })).rejects.toMatchObject({ code: 'bad-input' })
  await expect(readAll(vault, 'docs')).rejects.toThrow('is a folder')
})

test.runIf(process.platform === 'linux')('names are kept exactly as they were', async () => {
  const names = [
    'n'.repeat(255),
    `${'deep/'.repeat(300)}end`,
    '契約書',
    'عقد',
    '🔑',
    'two\nlines',
    '-rf',
    'a\\b',
  ]
  names.push(
    'caf\u00e9',
    'cafe\u0301',
    'a.txt',
    'A.txt',
    'aux.txt',
    '12:13',
    'notes.',
    ' ',
    '__proto__',
    'x.asar',
    '\ufeffmark',
  )
  await expectRoundTrip(Object.fromEntries(names.map((name) => [name, name])))
})

test('empty folders, dates and modes come back', async () => {
  const office = await makeOffice()
  const source = writeTree(join(office.dir, 'docs'), {
    'a/empty/': '',
    'run.sh': '#!',
    old: 'old',
    large: randomBytes(MAX_PLAINTEXT + 1),
  })
  // Windows knows only whether a file may be written.
  const kept = IS_WINDOWS ? 0o200 : 0o777
  const modes = { 'run.sh': 0o700, old: 0o600, large: 0o400 }
  const dates = {
    'a/empty': new Date(1e12),
    'run.sh': new Date(1_234_567_890_123),
    // On Windows, Node reads a date before 1970 as one after 2100.
    old: new Date(IS_WINDOWS ? 1e9 : -1e9),
    large: new Date(5e11),
  }
  for (const [name, mode] of Object.entries(modes)) chmodSync(join(source, name), mode)
  for (const [name, date] of Object.entries(dates)) utimesSync(join(source, name), date, date)
  await office.vault.add([source], { label: 'Staff' })
  const out = join(office.dir, 'out')
  await office.vault.extract(['docs'], { out, base: 'docs' })
  for (const [name, mode] of Object.entries(modes))
    expect(statSync(join(out, name)).mode & kept, name).toBe(mode & kept)
  for (const [name, date] of Object.entries(dates))
    expect(statSync(join(out, name)).mtime, name).toEqual(date)
})

test.skipIf(NO_LINKS)(
  'existing files are skipped unless told otherwise, and links are never followed',
  async () => {
    const office = await filledOffice()
    const outside = writeTree(join(office.dir, 'outside'), { 'file.txt': 'outside' })
    const out = writeTree(join(office.dir, 'out'), {
      'staff/file.txt': 'mine',
      'people/': '',
      finance: 'a file',
    })
    symlinkSync(outside, join(out, 'board'))
    symlinkSync(join(outside, 'file.txt'), join(out, 'people/file.txt'))
    const first = await office.vault.extract([], { out })
    expect(first).toMatchObject({ extracted: 0, damaged: 0 })
    expect(first.skipped.map((item) => item.reason)).toEqual(
      ['is a link', 'where its folder should be', 'a link stands', 'already exists'].map((text) =>
        expect.stringContaining(text),
      ),
    )
    expect(String(readFileSync(join(out, 'staff/file.txt')))).toBe('mine')
    expect(await office.vault.extract([], { out, overwrite: true })).toMatchObject({ extracted: 1 })
    expect(String(readFileSync(join(out, 'staff/file.txt')))).toBe('for Staff')
    expect(asText(outside)).toEqual({ 'file.txt': 'outside' })
  },
)

test.each([100_000, MAX_PLAINTEXT + 1])(
  'a full disk in a file of %i bytes harms no file and leaves no part',
  async (size) => {
    const office = await makeOffice()
    await office.add('docs', 'Staff', { 'big.bin': randomBytes(size) })
    const real = fs.writeSync as (...args: unknown[]) => number
    vi.spyOn(fs, 'writeSync').mockImplementation((fd, bytes, offset, _length, position) => {
      if (Number(position) > 0) throw Object.assign(new Error('full'), { code: 'ENOSPC' })
      return real(fd, bytes, offset, 10, position)
    })
    for (const tree of [{ 'docs/big.bin': 'mine' }, {}] as Tree[]) {
      const out = writeTree(join(office.dir, `out${Object.keys(tree).length}`), tree)
      await expect(office.vault.extract([], { out, overwrite: true })).rejects.toThrow('the disk is full')
      expect(asText(out)).toEqual(tree)
    }
  },
)

test('what a killed extraction left behind is removed by the next', async () => {
  const office = await filledOffice()
  const { pid } = spawnSync(process.execPath, ['--version'])
  const running = `.keygrove-${process.pid}-0000abcd.part`
  const out = writeTree(join(office.dir, 'out'), {
    [`.keygrove-${pid}-0000abcd.part/half`]: 'half',
    [running]: '',
  })
  await office.vault.extract(['staff'], { out })
  expect(readdirSync(out).sort()).toEqual([running, 'staff'])
})

test('nothing is extracted into the vault or the profile', async () => {
  const office = await makeOffice()
  await office.add('vault', 'Staff', { 'README.txt': 'not ours' })
  const before = readTree(office.path)
  for (const out of [join(office.path, 'out'), office.profile]) {
    await expect(office.vault.extract([], { out })).rejects.toMatchObject({ code: 'bad-input' })
  }
  expect(await office.vault.extract([], { out: office.dir, overwrite: true })).toMatchObject({ extracted: 0 })
  await expect(office.vault.extract(['absent'], { out: join(office.dir, 'new') })).rejects.toMatchObject({
    code: 'not-found',
  })
  expect(existsSync(join(office.dir, 'new'))).toBe(false)
  expect(readTree(office.path)).toEqual(before)
})
