import { readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs'
import { join, win32 } from 'node:path'
import { expect, test } from 'vitest'
import { toHex } from '../../main/format/bytes.ts'
import { recoveryPhrase } from '../../main/format/words.ts'
import { safeName, STRICTEST_RULES } from '../../main/plaintext/names.ts'
import { openProfile, pathsIn, readAll, readTree, temporaryFolder, writeTree } from '../support/office.ts'
import { IS_WINDOWS, NO_LINKS } from '../support/system.ts'
import { Forge, newLabel, WORDS } from './forge.ts'
import {
  ESCAPES,
  ODD_NAMES,
  REPEATS,
  withClashes,
  withCycles,
  withEscape,
  withFalseSizes,
  withFiles,
  withLargePage,
  withPages,
} from './hostile.ts'

/** The target lies three folders deep in a yard of its own, in which any escape would show. */
async function receive(forge: Forge, yard = temporaryFolder()) {
  const dir = temporaryFolder()
  const place = forge.write(dir)
  const { session } = await openProfile(join(dir, 'profile'))
  await session.importBundle(place.bundle, WORDS)
  const vault = await session.open(place.vault)
  const out = join(yard, 'a', 'b', 'out')
  async function extract() {
    const result = await vault.extract([], { out, overwrite: true })
    const around = [yard, join(yard, 'a'), join(yard, 'a', 'b')].map((folder) => readdirSync(folder))
    expect(around).toEqual([['a'], ['b'], ['out']])
    return { ...result, contents: Object.values(readTree(out)).map(String).sort() }
  }
  return { vault, out, extract }
}

test.each(ESCAPES)('the path %j costs its page, and nothing is written for it', async (path) => {
  const yard = temporaryFolder()
  const forge = withEscape(path.replace('<yard>', yard.replace(/^\w:/, '').replaceAll('\\', '/')))
  const { vault, extract } = await receive(forge, yard)
  expect(await extract()).toMatchObject({ extracted: 1, damaged: 1, contents: ['contents'] })
  expect(await pathsIn(vault)).toEqual(['z'])
  expect((await vault.verify()).problems[0].message).toContain('a path that is not allowed')
})

test('backslashes, drives, devices and streams are only names, and stay inside the target', async () => {
  const paths = [...ODD_NAMES]
  const { extract } = await receive(withFiles(paths))
  expect(await extract()).toMatchObject({ skipped: [], contents: paths.sort() })

  for (const path of paths) {
    const names = path.split('/').map((name) => safeName(name, STRICTEST_RULES))
    expect(win32.resolve('D:\\out', ...names).split('\\'), path).toEqual(['D:', 'out', ...names])
    expect(names.filter((name) => /:|[. ]$|^(con|nul|aux)(\.|$)/i.test(name))).toEqual([])
  }
})

test.skipIf(NO_LINKS)('a link that waits in the target is not followed', async () => {
  const elsewhere = writeTree(temporaryFolder(), { x: 'mine' })
  const { out, extract } = await receive(withFiles(['folder/x', 'file']))
  symlinkSync(elsewhere, join(writeTree(out, {}), 'folder'))
  symlinkSync(join(elsewhere, 'x'), join(out, 'file'))
  expect((await extract()).skipped.map(({ path }) => path)).toEqual(['file', 'folder/x'])
  expect(readFileSync(join(elsewhere, 'x'), 'utf8')).toBe('mine')
})

test('a path twice in one catalog is damage, within a page or across two', async () => {
  for (const pages of REPEATS) {
    const forge = withPages(pages)
    expect(await (await receive(forge)).extract()).toMatchObject({ extracted: pages.length - 1, damaged: 1 })
  }
})

test('a path under two labels, and a file that is also a folder, overwrite nothing', async () => {
  const result = await (await receive(withClashes())).extract()
  expect(result).toMatchObject({ skipped: [], contents: ['1', '2', '3', '4'] })
  expect(result.renamed).toHaveLength(3)
})

// Windows allows a longer path than a vault does.
test.skipIf(IS_WINDOWS)(
  'a path or a name too long for the system is skipped or shortened, and the rest arrives',
  async () => {
    const [deep, long] = [`${'deep/'.repeat(1600)}x`, 'n'.repeat(8192)]
    const { vault, out } = await receive(withFiles([deep, long, 'plain']))
    const result = await vault.extract([], { out })
    expect(result).toMatchObject({ extracted: 2, skipped: [{ path: deep }], renamed: [{ from: long }] })
    expect(String(await readAll(vault, deep))).toBe(deep)
  },
)

test('a forest with cycles is walked once', async () => {
  expect(await pathsIn((await receive(withCycles())).vault)).toEqual(['below', 'top'])
})

test('a file that claims more than its pack holds yields no byte of anything else', async () => {
  const { vault, extract } = await receive(withFalseSizes())
  expect(await extract()).toMatchObject({ damaged: 2, contents: [] })
  await expect(readAll(vault, 'long')).rejects.toMatchObject({ code: 'damaged' })
})

test('a page that is larger than the root says is not read', async () => {
  const { vault } = await receive(withLargePage())
  expect([await pathsIn(vault), (await vault.verify()).ok]).toEqual([[], false])
})

test('a root of 1 GiB is passed over, and 1,001 roots are refused', async () => {
  const { vault } = await receive(withFiles(['x']))
  const root = (generation: number) => join(vault.path, 'roots', `${generation}-${'0'.repeat(64)}.a`)
  writeFileSync(root(2), 'KGRT')
  truncateSync(root(2), 2 ** 30)
  for (let generation = 3; generation < 1000; generation++) writeFileSync(root(generation), '')
  expect(await pathsIn(vault)).toEqual(['x'])
  writeFileSync(root(1000), '')
  await expect(vault.list()).rejects.toMatchObject({ code: 'over-limit' })
})

const OWNER_FAULTS = {
  'reads an unknown label': ([top]) => top.reads.push('absent'),
  'has an unknown parent': ([, below]) => (below.parent = 'absent'),
  'has a forest cycle': ([top]) => (top.parent = 'below'),
  'has a root without a secret': ([top]) => delete top.secret,
  'uses an id twice': ([, below]) => (below.id = 'top'),
  'uses a tag twice': ([top, below]) => (below.tag = top.tag),
}

test.each(Object.keys(OWNER_FAULTS))('an owner state that %s is damaged', async (fault) => {
  async function recover(spoil: (labels: object[]) => unknown) {
    const [forge, dir] = [new Forge(), temporaryFolder()]
    const { tag, secret } = forge.top
    const below = newLabel('Below', forge.top)
    const labels = [
      { id: 'top', name: 'Top', reads: ['below'], tag, parent: null, secret: toHex(secret) },
      { id: 'below', name: 'Below', reads: [], tag: below.tag, parent: 'top' },
    ]
    spoil(labels)
    forge.head([], forge.top, [below])
    forge.head([], below)
    forge.owner({ labels, users: [{ id: '1', name: 'auditor', labels: ['top'] }] })
    const { session } = await openProfile(join(dir, 'profile'))
    return session.recover(forge.write(dir).vault, recoveryPhrase(forge.ownerKey))
  }
  await recover(() => {})
  await expect(recover(OWNER_FAULTS[fault])).rejects.toMatchObject({ code: 'damaged' })
})
