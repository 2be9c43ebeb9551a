import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'

/** Builds the `keygrove` command (`--outDir` chooses another folder), and configures the tests. */
export default defineConfig(({ command, mode }) => ({
  publicDir: false,
  ssr: command === 'build' ? { noExternal: true, external: ['better-sqlite3'] } : {},
  build: {
    ssr: true,
    target: 'node22',
    license: { fileName: 'third-party-licences.md' },
    rolldownOptions: {
      input: { keygrove: 'app/cli/launcher.ts', main: 'app/cli/main.ts', worker: 'main/work/worker.ts' },
      output: { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: 'chunks/[name].cjs' },
    },
  },
  plugins: [
    {
      name: 'executable-launcher',
      writeBundle: ({ dir }) => chmodSync(join(dir!, 'keygrove.cjs'), 0o755),
    },
  ],
  test: {
    // `npm run test:faults` runs the trials of every call, which take minutes.
    include: ['test/**/*.test.ts', ...(mode === 'faults' ? ['test/**/*.trials.ts'] : [])],
    globalSetup: ['test/support/cli-setup.ts'],
    testTimeout: process.env.FUZZ_RUNS ? 0 : 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
  },
}))
