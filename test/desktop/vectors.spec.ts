/** Electron brings its own Node and its own cryptography, so the format is checked there too. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { digestOfFiles, FORMATS, readVectors, thaw } from '../format/frozen.ts'
import { expect, test } from './harness/index.ts'

test("the format's vectors pass in Electron's main process", async ({ launch, dir }) => {
  await build({
    configFile: false,
    logLevel: 'error',
    ssr: { noExternal: true },
    build: {
      ssr: join(import.meta.dirname, '..', 'format', 'vectors.ts'),
      target: 'node18',
      outDir: join(dir, 'runner'),
      rolldownOptions: { output: { format: 'cjs', entryFileNames: 'vectors.cjs' } },
    },
  })
  const vectors = readVectors()
  const { electron } = await launch()
  const outcomes = await electron.evaluate(
    (_, { runner, vectors, dir }) => {
      const { productOutcome } = process.getBuiltinModule('node:module').createRequire(runner)(runner)
      return vectors.map((vector) => productOutcome(vector, dir))
    },
    { runner: join(dir, 'runner', 'vectors.cjs'), vectors, dir },
  )
  expect(new Set(vectors.map(({ kind }) => kind)).size).toBe(16)
  vectors.forEach(({ kind, name, expected }, at) =>
    expect(outcomes[at], `${kind}: ${name}`).toEqual(expected),
  )
})

for (const format of FORMATS)
  test(`the app opens the frozen vaults of format ${format} with the frozen reader's keyring`, async ({
    launch,
    dir,
  }) => {
    const { passphrase, vaults } = thaw(dir, format)
    const app = await launch({ profile: join(dir, 'reader') })
    await app.unlock(passphrase)
    for (const name of Object.keys(vaults)) {
      await app.openVault(join(dir, name))
      const out = join(dir, `${name}-out`)
      await app.answerDialog(out)
      const [{ token }] = await app.call('app.choose', { kind: 'folder', title: 'Extract' })
      await app.call('files.extract', { paths: ['staff'], out: token })
      const names = ['empty', 'caf\u00e9 \u{1f333}.txt', '\uff21.txt'].map((file) => `staff/${file}`)
      const files = Object.fromEntries(names.map((file) => [file, readFileSync(join(out, file))]))
      expect(digestOfFiles(files)).toBe(vaults[name].labels.Staff)
    }
  })
