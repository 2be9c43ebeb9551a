import { execFileSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { chmodSync, mkdirSync, rmSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { fs } from '../../../main/io/fs.ts'
import { makeOffice, pathsIn, readAll, readTree, writeTree } from '../../support/office.ts'
import { packBytes, packIds } from '../../support/packs.ts'
import { IS_WINDOWS } from '../../support/system.ts'

const MIB = 1024 * 1024
afterEach(() => vi.restoreAllMocks())

/** The tests run as root too, whom no file mode stops. */
function deny(call: 'openSync' | 'readdirSync', path: string) {
  const real = fs[call] as (...args: unknown[]) => never
  vi.spyOn(fs, call).mockImplementation((...args: unknown[]) => {
    if (args[0] === path) throw Object.assign(new Error('denied'), { code: 'EACCES' })
    return real(...args)
  })
}

/** Calls `edit` after each read of the file. */
function duringReads(path: string, edit: () => void) {
  const { ino } = statSync(path)
  const real = fs.readSync as (...args: unknown[]) => number
  vi.spyOn(fs, 'readSync').mockImplementation((...args: unknown[]) => {
    const count = real(...args)
    if (fs.fstatSync(args[0] as number).ino === ino) edit()
    return count
  })
}

describe('adding again', () => {
  test('counts what changed, and leaves the packs of unchanged files alone', async () => {
    const office = await makeOffice()
    await office.add('docs', 'Staff', { 'large.bin': randomBytes(3 * MIB) })
    const [largePack] = packIds(office.path)
    await office.add('docs', 'Staff', { 'a.txt': 'one', 'b.txt': 'two' })
    const result = await office.add('docs', 'Staff', { 'a.txt': 'longer', 'c.txt': 'new' })
    expect(result).toMatchObject({ added: 1, updated: 1, unchanged: 2, removed: 0, bytes: 9 })
    expect(packIds(office.path)).toContain(largePack)
    expect(String(await readAll(office.vault, 'docs/a.txt'))).toBe('longer')
    expect(String(await readAll(office.vault, 'docs/b.txt'))).toBe('two')
  })

  test('writes nothing when nothing changed', async () => {
    const office = await makeOffice()
    await office.add('docs', 'Staff', { 'a.txt': 'one', 'empty/': '' })
    const before = readTree(office.path)
    expect(await office.add('docs', 'Staff', {})).toMatchObject({ added: 0, updated: 0, unchanged: 1 })
    expect(readTree(office.path)).toEqual(before)
  })

  test.each([
    ['change times', false],
    ['a file system that invents change times', true],
  ])('stores an edit that keeps size and date, on %s', async (_, isFuse) => {
    if (isFuse) vi.spyOn(fs, 'statfsSync').mockImplementation(() => ({ type: 0x65735546 }) as never)
    const office = await makeOffice()
    const file = join(office.dir, 'note.txt')
    const save = (text: string) => {
      writeFileSync(file, text)
      utimesSync(file, 1e9, 1e9)
      return office.vault.add([file], { label: 'Staff' })
    }
    await save('before')
    expect(await save('before')).toMatchObject({ updated: 0, unchanged: 1 })
    expect(await save('behind')).toMatchObject({ updated: 1, unchanged: 0 })
    expect(String(await readAll(office.vault, 'note.txt'))).toBe('behind')
  })

  test('a new date or mode alone is stored without new packs', async () => {
    const office = await makeOffice()
    await office.add('docs', 'Staff', { 'a.txt': 'one', 'b.txt': 'two' })
    const packs = packIds(office.path)
    utimesSync(join(office.dir, 'source/docs/a.txt'), 1e9, 1e9)
    chmodSync(join(office.dir, 'source/docs/b.txt'), 0o400)
    expect(await office.add('docs', 'Staff', {})).toMatchObject({ updated: 2, bytes: 0 })
    expect((await office.vault.stat('docs/a.txt')).mtime).toBe('2001-09-09T01:46:40.000Z')
    expect(packIds(office.path)).toEqual(packs)
  })

  test('never changes a label, and names the paths that have another', async () => {
    const office = await makeOffice()
    await office.add('docs', 'Board', { 'secret.txt': 'one' })
    const result = await office.add('docs', 'Staff', { 'open.txt': 'two' })
    expect(result.skipped).toEqual([
      { path: 'docs/open.txt', reason: expect.stringMatching(/held back.*"Board"/) },
      { path: 'docs/secret.txt', reason: expect.stringMatching(/already in the vault.*"Board"/) },
    ])
    expect((await office.vault.list()).map((file) => file.label)).toEqual(['Board'])
  })

  test('a file that became a folder, or the reverse, is skipped until the add prunes', async () => {
    const office = await makeOffice()
    await office.add('docs', 'Staff', { x: 'file', 'y/inner': 'inner' })
    const source = join(office.dir, 'source/docs')
    rmSync(source, { recursive: true })
    const skipping = await office.add('docs', 'Staff', { 'x/inner': 'inner', y: 'file' })
    expect(skipping.skipped.map((item) => item.path)).toEqual(['docs/x/inner', 'docs/y'])
    const pruning = await office.vault.add([source], { label: 'Staff', prune: true })
    expect(pruning).toMatchObject({ added: 2, removed: 2, skipped: [] })
    expect(await pathsIn(office.vault)).toEqual(['docs/x/inner', 'docs/y'])
  })
})

describe('pruning', () => {
  test('drops what is gone, from the given label and folder only, and leaves no dead bytes', async () => {
    const office = await makeOffice()
    await office.vault.keepHistory(0)
    await office.add('docs', 'Staff', { 'board.txt': 'b', 'gone.bin': randomBytes(100_000), 'kept.txt': 'k' })
    await office.vault.relabel(['docs/board.txt'], 'Board')
    await office.add('docs2', 'Staff', { 'other.txt': 'o' })
    const source = join(office.dir, 'source/docs')
    for (const name of ['gone.bin', 'board.txt']) rmSync(join(source, name))
    expect(await office.vault.add([source], { label: 'Staff', prune: true })).toMatchObject({ removed: 1 })
    expect(await pathsIn(office.vault)).toEqual(['docs/board.txt', 'docs/kept.txt', 'docs2/other.txt'])
    expect(packBytes(office.path)).toBeLessThan(5000)
  })

  test('keeps what is excluded, unreadable, or below an unreadable folder', async () => {
    const office = await makeOffice()
    const tree = { 'locked/a.txt': 'a', 'locked.txt': 'b', 'cache/c.txt': 'c' }
    await office.add('docs', 'Staff', tree)
    const source = writeTree(join(office.dir, 'source/docs'), { 'locked.txt': 'changed' })
    deny('readdirSync', join(source, 'locked'))
    deny('openSync', join(source, 'locked.txt'))
    const result = await office.vault.add([source], { label: 'Staff', prune: true, exclude: ['cache'] })
    expect(result).toMatchObject({ removed: 0, excluded: 1 })
    expect(result.skipped).toEqual([
      { path: 'docs/locked', reason: expect.stringContaining('permission was denied') },
      { path: 'docs/locked.txt', reason: expect.stringContaining('permission was denied') },
    ])
    expect(await pathsIn(office.vault)).toHaveLength(3)
    expect(String(await readAll(office.vault, 'docs/locked.txt'))).toBe('b')
  })
})

describe('a survey made ahead', () => {
  async function surveyed() {
    const office = await makeOffice()
    const sources = [writeTree(join(office.dir, 'docs'), { 'a.txt': 'a' })]
    await vi.waitUntil(async () => Date.now() > Date.parse((await office.vault.summary()).changedAt))
    const walks = vi.spyOn(fs, 'readdirSync')
    const survey = office.engine.survey(office.path, sources, {})
    const timesWalked = () => walks.mock.calls.filter(([path]) => path === sources[0]).length
    await vi.waitUntil(timesWalked)
    return { ...office, sources, survey, timesWalked }
  }

  test('spares the walk, and an edit made since is still what is stored', async () => {
    const { vault, sources, survey, timesWalked } = await surveyed()
    writeTree(sources[0]!, { 'a.txt': 'edited' })
    expect(await vault.add(sources, { label: 'Staff', survey })).toMatchObject({ added: 1, skipped: [] })
    expect(timesWalked()).toBe(1)
    expect(String(await readAll(vault, 'docs/a.txt'))).toBe('edited')
  })

  test('is not used after a commit, whose files pruning would take for gone', async () => {
    const { vault, sources, survey } = await surveyed()
    await vault.add([writeTree(sources[0]!, { 'b.txt': 'b' })], { label: 'Staff' })
    expect(await vault.add(sources, { label: 'Staff', prune: true, survey })).toMatchObject({ removed: 0 })
  })

  test('is not used for another request', async () => {
    const { vault, sources, survey } = await surveyed()
    await vault.add(sources, { label: 'Staff', to: 'in', survey })
    expect(await pathsIn(vault)).toEqual(['in/docs/a.txt'])
  })
})

describe('sources', () => {
  test.each([
    [['*.tmp'], ['build/x.js', 'keep.txt', 'src/build/y.js']],
    [['build/'], ['.a.tmp', 'keep.txt', 'src/b.tmp']],
    [['/build'], ['.a.tmp', 'keep.txt', 'src/b.tmp', 'src/build/y.js']],
    [
      ['src/**/*.js', 'docs/keep.txt'],
      ['.a.tmp', 'build/x.js', 'src/b.tmp'],
    ],
  ])('excluding %j', async (exclude, kept) => {
    const office = await makeOffice()
    const names = ['.a.tmp', 'build/x.js', 'keep.txt', 'src/b.tmp', 'src/build/y.js']
    const source = writeTree(join(office.dir, 'docs'), Object.fromEntries(names.map((name) => [name, name])))
    await office.vault.add([source], { label: 'Staff', exclude, to: '/in/' })
    expect(await pathsIn(office.vault)).toEqual(kept.map((path) => `in/docs/${path}`))
  })

  test.skipIf(IS_WINDOWS)('links and pipes are named, and never followed or opened', async () => {
    const office = await makeOffice()
    const source = writeTree(join(office.dir, 'docs'), { 'a.txt': 'a' })
    symlinkSync(source, join(source, 'loop'))
    symlinkSync('nowhere', join(source, 'dangling'))
    execFileSync('mkfifo', [join(source, 'pipe')])
    const result = await office.vault.add([source], { label: 'Staff' })
    expect(result.skipped.map((item) => item.path)).toEqual(['docs/dangling', 'docs/loop', 'docs/pipe'])
    expect(await pathsIn(office.vault)).toEqual(['docs/a.txt'])
  })

  test.runIf(process.platform === 'linux')('a name that is not UTF-8 is repaired and reported', async () => {
    const office = await makeOffice()
    const source = writeTree(join(office.dir, 'docs'), { 'café.txt': 'proper' })
    const latin1 = (name: string) => Buffer.concat([Buffer.from(`${source}/`), Buffer.from(name, 'latin1')])
    writeFileSync(latin1('café.txt'), 'latin')
    mkdirSync(latin1('été'))
    writeFileSync(latin1('été/inner.txt'), 'inner')
    const result = await office.vault.add([source], { label: 'Staff' })
    expect(result.renamed.map((item) => item.to)).toEqual(['docs/café (2).txt', 'docs/été'])
    expect(String(await readAll(office.vault, 'docs/café (2).txt'))).toBe('latin')
    expect(String(await readAll(office.vault, 'docs/été/inner.txt'))).toBe('inner')
    expect(await office.vault.add([source], { label: 'Staff' })).toMatchObject({ added: 0, unchanged: 3 })
  })

  test('a source that holds the vault and the profile leaves both out', async () => {
    const office = await makeOffice()
    writeTree(office.dir, { 'a.txt': 'a' })
    expect(await office.vault.add([office.dir], { label: 'Staff' })).toMatchObject({ added: 1, excluded: 2 })
  })

  test('bad requests change nothing', async () => {
    const office = await makeOffice()
    await office.add('docs', 'Staff', { 'a.txt': 'a' })
    const [docs, twin] = [join(office.dir, 'source/docs'), writeTree(join(office.dir, 'docs'), { b: 'b' })]
    const before = readTree(office.path)
    const add = (sources: string[], options = {}) => office.vault.add(sources, { label: 'Staff', ...options })
    await expect(add([twin], { label: 'Staf' })).rejects.toThrow('did you mean "Staff"')
    await expect(add([twin, join(office.dir, 'absent')])).rejects.toMatchObject({ code: 'not-found' })
    await expect(add([join(office.path, 'objects')])).rejects.toThrow('part of the vault')
    await expect(add([docs, twin])).rejects.toThrow('would both become "docs"')
    await expect(add([twin], { to: '../up' })).rejects.toMatchObject({ code: 'bad-input' })
    await expect(add([twin], { to: 'docs/a.txt' })).rejects.toThrow('is a file in the vault')
    expect(readTree(office.path)).toEqual(before)
  })

  test('are remembered, and follow a change of label', async () => {
    const office = await makeOffice()
    await office.add('docs', 'Staff', { 'a.txt': 'a' })
    await office.add('docs', 'People', {})
    const source = join(office.dir, 'source/docs')
    expect(await office.vault.sources()).toEqual([
      { source, path: 'docs', to: '', label: 'Staff', exclude: [] },
    ])
    await office.vault.relabel(['docs'], 'Board')
    expect(await office.vault.sources()).toMatchObject([{ label: 'Board' }])
    await office.vault.remove(['docs'])
    expect(await office.vault.sources()).toEqual([])
  })
})

describe.each([1000, 3 * MIB])('a file of %i bytes that changes while it is read', (size) => {
  test('is read again', async () => {
    const office = await makeOffice()
    const file = join(writeTree(join(office.dir, 'docs'), { busy: Buffer.alloc(size, 1) }), 'busy')
    let edits = 0
    duringReads(file, () => edits++ === 0 && writeFileSync(file, Buffer.alloc(size, 2)))
    expect(await office.vault.add([file], { label: 'Staff' })).toMatchObject({ added: 1, skipped: [] })
    expect((await readAll(office.vault, 'busy')).equals(Buffer.alloc(size, 2))).toBe(true)
  })

  test('is skipped and named if it never rests, and its earlier contents stay', async () => {
    const office = await makeOffice()
    await office.add('docs', 'Staff', { busy: 'earlier' })
    const source = writeTree(join(office.dir, 'source/docs'), { busy: Buffer.alloc(size), calm: 'calm' })
    duringReads(join(source, 'busy'), () => writeFileSync(join(source, 'busy'), 'x', { flag: 'r+' }))
    const result = await office.vault.add([source], { label: 'Staff' })
    expect(result).toMatchObject({ added: 1, updated: 0, skipped: [{ path: 'docs/busy' }] })
    vi.restoreAllMocks()
    expect(String(await readAll(office.vault, 'docs/busy'))).toBe('earlier')
    expect(await office.vault.verify()).toMatchObject({ ok: true, problems: [] })
  })
})
