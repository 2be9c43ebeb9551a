import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { defineConfig } from 'vitest/config'
import { readerPage } from './app/page/build.ts'

/** By mode: the suites that take minutes, or need programs that `npm test` does not. */
const SUITES: Record<string, string> = {
  faults: 'test/**/*.trials.ts',
  browsers: 'test/**/*.browser.ts',
  windows: 'test/**/*.wine.ts',
}

/** Builds the `keygrove` command (`--outDir` chooses another folder), and configures the tests. */
export default defineConfig(({ command, mode }) => ({
  publicDir: false,
  ssr: command === 'build' ? { noExternal: true, external: ['better-sqlite3', '@node-rs/argon2'] } : {},
  build: {
    ssr: true,
    target: 'node22',
    license: { fileName: 'third-party-licences.md' },
    minify: true,
    rolldownOptions: {
      // So that an entry of the engine loads only the modules whose exports are used.
      treeshake: {
        moduleSideEffects: (id) =>
          !/[\\/](main|shared)[\\/](?!.*node_modules)/.test(id.slice(import.meta.dirname.length)) ||
          id.includes('node_modules'),
      },
      input: {
        keygrove: 'app/cli/launcher.ts',
        main: 'app/cli/main.ts',
        worker: 'main/work/worker.ts',
        parser: 'main/work/parser.ts',
      },
      output: {
        format: 'cjs',
        dynamicImportInCjs: false,
        entryFileNames: '[name].cjs',
        chunkFileNames: 'chunks/[name].cjs',
      },
    },
  },
  plugins: [
    readerPage(import.meta.dirname),
    {
      name: 'executable-launcher',
      writeBundle: ({ dir }) => chmodSync(join(dir!, 'keygrove.cjs'), 0o755),
    },
  ],
  test: {
    include: [SUITES[mode] ?? 'test/**/*.test.ts'],
    globalSetup: ['test/support/cli-setup.ts'],
    testTimeout: process.env.FUZZ_RUNS ? 0 : 120_000,
    hookTimeout: 120_000,
    maxWorkers: '100%',
  },
}))
