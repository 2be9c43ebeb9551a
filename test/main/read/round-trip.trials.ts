/** A real tree, which takes too long for `npm test`. */
import { existsSync, lstatSync, readdirSync, readFileSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { expect, test } from 'vitest'
import { makeOffice } from '../../support/office.ts'

test(
  "the project's own node_modules round-trips, and its links are reported",
  { timeout: 600_000 },
  async () => {
    const source = join(import.meta.dirname, '../../../node_modules')
    const office = await makeOffice({ threads: 2 })
    // The test runner keeps its caches here, and writes them while the tests run.
    const isCache = (path: string) => /^node_modules\/\.(vite|cache)/.test(path)
    const { skipped } = await office.vault.add([source], { label: 'Staff', exclude: ['/.vite*', '/.cache'] })
    const out = join(office.dir, 'out')
    const result = await (await office.reader('intern')).vault.extract([], { out })

    const paths = readdirSync(source, { recursive: true, withFileTypes: true })
      .map((item) => relative(join(source, '..'), join(item.parentPath, item.name)).replaceAll(sep, '/'))
      .filter((path) => !isCache(path))
    const links: string[] = []
    const different: string[] = []
    let files = 0
    for (const path of paths) {
      const [original, copy] = [join(source, '..', path), join(out, path)]
      const stat = lstatSync(original)
      if (stat.isSymbolicLink()) links.push(path)
      else if (stat.isDirectory() ? !existsSync(copy) : !readFileSync(original).equals(readFileSync(copy)))
        different.push(path)
      if (stat.isFile()) files++
    }
    expect(different).toEqual([])
    expect(files).toBeGreaterThan(5000)
    expect(result).toMatchObject({ extracted: files, skipped: [], renamed: [] })
    expect(skipped.map((item) => item.path)).toEqual(links.sort())
  },
)
