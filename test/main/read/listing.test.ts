import { utimesSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { makeOffice, writeTree } from '../../support/office.ts'

const KEYS = {
  name: () => 0,
  size: (row) => row.size,
  mtime: (row) => row.mtimeMs,
  label: (row) => row.labels[0].charCodeAt(0),
}

test('every sort orders folders, then files, and breaks ties by name, in a folder and in a search', async () => {
  const { vault, dir } = await makeOffice()
  for (const [third, label] of ['Staff', 'Board', 'People'].entries()) {
    const source = join(dir, label, 'd')
    for (let at = third; at < 60; at += 3) {
      const path = at < 40 ? `item ${(at * 17) % 41}` : `item f${at % 7}/part ${at}`
      writeTree(source, { [path]: 'x'.repeat(at % 5) })
      utimesSync(join(source, path), 1000, 1000 * ((at * 7) % 11))
    }
    await vault.add([source], { label })
  }
  for (const place of [{ folder: 'd' }, { folder: '', search: 'item' }]) {
    const browse = async (query) => (await vault.browse({ ...place, offset: 0, limit: 100, ...query })).rows
    const all = await browse({ sort: 'name' })
    expect(all).toHaveLength(47)
    for (const [sort, key] of Object.entries(KEYS)) {
      const [folders, files] = ['folder', 'file'].map((kind) =>
        all
          .filter((row) => row.kind === kind)
          .sort((a, b) => key(a) - key(b) || a.name.localeCompare(b.name, 'en', { numeric: true })),
      )
      expect(await browse({ sort })).toEqual([...folders, ...files])
      const reversed = [...folders.toReversed(), ...files.toReversed()]
      expect(await browse({ sort, descending: true, offset: 5, limit: 9 })).toEqual(reversed.slice(5, 14))
    }
  }
})
