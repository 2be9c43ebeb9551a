/** One small change in an open vault, as the app makes it, in a vault of 100 files and in one of 100,000. */
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs'
import { basename, join, relative, sep } from 'node:path'
import { createEngine } from '../../main/engine/engine.ts'
import { makeTree, treeFile } from './data.ts'
import { figure, Samples, table, type Target } from './measure.ts'
import { PASSPHRASE } from './tools.ts'

const SIZES = [100, 100_000]
const CHANGES = ['save', 'move', 'delete']

export async function smallChanges(folder: string, rounds: number): Promise<Target[]> {
  const engine = createEngine({ profile: join(folder, 'profile') })
  const session = await engine.createKeyring(PASSPHRASE)
  const samples = new Samples()
  const vaults = []
  for (const size of SIZES) {
    const source = join(folder, `files-${size}`)
    makeTree(source, size, 1024)
    await session.createVault(join(folder, `vault-${size}`), {
      policy: { labels: [{ name: 'Staff', reads: [] }], users: [] },
    })
    const vault = await session.open(join(folder, `vault-${size}`))
    await vault.add([source], { label: 'Staff' })
    const pathOf = (number) => relative(folder, treeFile(source, (number * 7919) % size)).replaceAll(sep, '/')
    vaults.push({ size, vault, pathOf })
  }
  for (let round = 0; round < rounds; round++) {
    for (const { size, vault, pathOf } of vaults) {
      const [saved, moved, deleted] = [0, 1, 2].map((at) => pathOf(3 * round + at))
      const copy = { folder: join(folder, `opened-${size}-${round}`), name: basename(saved) }
      mkdirSync(copy.folder)
      await vault.noteOpened(saved, copy)
      writeFileSync(join(copy.folder, copy.name), await vault.readBytes(saved, { length: Infinity }))
      appendFileSync(join(copy.folder, copy.name), 'edited')
      while (!(await session.keeper.keep(copy.folder, copy.name)));
      await samples.time(`save ${size}`, () => vault.storeKept(session.keeper.list()[0].id))
      await samples.time(`move ${size}`, () => vault.move([moved], `${pathOf(3 * round + 50)}.moved`))
      await samples.time(`delete ${size}`, () => vault.remove([deleted]))
    }
  }
  await engine.close()
  table(
    `One change in an open vault: milliseconds, medians of ${rounds}`,
    ['Files', ...CHANGES],
    SIZES.map((size) => [
      size.toLocaleString('en'),
      ...CHANGES.map((change) => figure(1000 * samples.seconds(`${change} ${size}`), 0)),
    ]),
  )
  return CHANGES.map((change) => ({
    work: `Among 100,000 files, ${change} one`,
    value: samples.seconds(`${change} ${SIZES[1]}`) / samples.seconds(`${change} ${SIZES[0]}`),
    limit: 3,
    unit: '× among 100',
  }))
}
