/** `format-1-fork/` was written by the released command: one branch relabels a file and adds a user, the other adds a file. */
import { readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { copyOf, objectFiles, quickFolder } from '../support/folders.ts'
import { openProfile, readAll } from '../support/office.ts'

const fixture = (name: string) => join(import.meta.dirname, '..', 'fixtures', 'format-1-fork', name)

test.each([false, true])(
  'two branches of format 1 are joined; with deletions synced too: %s',
  async (deletes) => {
    const dir = quickFolder()
    const path = join(dir, 'vault')
    for (const branch of ['here', 'there']) copyOf(fixture(branch), path)
    const kept = ['here', 'there'].map((branch) => objectFiles(fixture(branch)))
    const deleted = objectFiles(fixture('base')).filter(
      (file) => !kept.every((files) => files.includes(file)),
    )
    if (deletes) for (const file of deleted) rmSync(join(path, file), { force: true })

    const { session } = await openProfile(join(dir, 'owner'))
    await session.recover(path, readFileSync(fixture('phrase.txt'), 'utf8'))
    const vault = await session.open(path)
    await vault.restore()
    const files = (await vault.list()).map(
      async ({ path, label }) => `${path} ${label} ${await readAll(vault, path)}`,
    )
    expect(await Promise.all(files)).toEqual([
      'board/minutes Board minutes',
      'memo Board memo',
      'staff/plan Board plan',
      'staff/rota Staff rota',
    ])
    expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
  },
)
