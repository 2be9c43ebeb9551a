/** The format's vectors and the hostile vaults, against the engine as the page builds it. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { BOMBS } from '../format/bombs.ts'
import { Forge, WORDS } from '../format/forge.ts'
import { FORMATS, readVectors, thaw } from '../format/frozen.ts'
import * as hostile from '../format/hostile.ts'
import { openProfile, pathsIn, readTree, temporaryFolder } from '../support/office.ts'
import { writeBarePage } from './bare-page.ts'
import { inEachBrowser } from './suite.ts'
import { filesBelow } from './tab.ts'

const folder = mkdtempSync(join(tmpdir(), 'keygrove-test-'))
afterAll(() => rmSync(folder, { recursive: true }))
const bare = await writeBarePage(folder)

const HOSTILE = [
  ...hostile.ESCAPES.map((path) => () => hostile.withEscape(path.replace('<yard>', '/yard'))),
  ...hostile.REPEATS.map((pages) => () => hostile.withPages(pages)),
  () => hostile.withFiles(hostile.ODD_NAMES),
  hostile.withClashes,
  hostile.withCycles,
  hostile.withFalseSizes,
  hostile.withLargePage,
]

inEachBrowser((open) => {
  async function visit(tab, files: string[], words: string, steps: string[]) {
    await tab.page.reload()
    await tab.choose(...files)
    return tab.page.evaluate((words, steps) => window.visit(words, steps), words, steps)
  }

  test('every vector has its expected outcome', async () => {
    // The page writes replies, and reads none.
    const [tab, vectors] = [await open(bare), readVectors().filter(({ kind }) => kind !== 'reply')]
    const outcomes = await tab.page.evaluate(
      async (text) => JSON.stringify(await Promise.all(JSON.parse(text).map(window.outcomeOf))),
      JSON.stringify(vectors),
    )
    expect(vectors.length).toBeGreaterThan(100)
    JSON.parse(outcomes).forEach((outcome, at) =>
      expect(outcome, `${vectors[at].kind}: ${vectors[at].name}`).toEqual(vectors[at].expected),
    )
  })

  test('a hostile vault gives what it gives on disk, and no name in the zip leaves its folder', async () => {
    const tab = await open(bare)
    for (const make of HOSTILE) {
      const [dir, out] = [temporaryFolder(), temporaryFolder()]
      const place = make().write(dir)
      const { session } = await openProfile(temporaryFolder())
      await session.importBundle(place.bundle, WORDS)
      const vault = await session.open(place.vault)
      const { renamed: _, ...extracted } = await vault.extract([], { out })
      const contents = Object.values(readTree(out)).map(String).sort()
      const found = await visit(tab, filesBelow(dir), WORDS, ['zipped', 'paths'])
      expect(found).toMatchObject({ zipped: { ...extracted, contents }, paths: await pathsIn(vault) })
      expect(new Set(found.zipped.names.map((name) => name.toLowerCase())).size).toBe(contents.length)
      expect(
        found.zipped.names.filter((name) => /[\\:\0-\x1f]|(^|\/)(\.*|con|nul\.txt|aux)(\/|$)/i.test(name)),
      ).toEqual([])
    }
  })

  test('the bombs are refused or listed as they are on disk', async () => {
    const tab = await open(bare)
    for (const [name, build] of Object.entries(BOMBS)) {
      const [forge, dir] = [new Forge(), temporaryFolder()]
      const expected = Object.entries(build(forge)).filter(([step]) => ['list', 'browse'].includes(step))
      forge.write(dir)
      const found = await visit(
        tab,
        filesBelow(dir),
        WORDS,
        expected.map(([step]) => step),
      )
      expect(found, name).toEqual(Object.fromEntries(expected))
    }
  })

  test.each(FORMATS)('the frozen share of format %i opens', async (format) => {
    const dir = temporaryFolder()
    const { shareWords } = thaw(dir, format)
    const { zipped } = await visit(await open(bare), filesBelow(join(dir, 'share')), shareWords, ['zipped'])
    expect(zipped).toMatchObject({ extracted: 3, skipped: [] })
  })
})
