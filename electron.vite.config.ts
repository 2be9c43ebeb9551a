import { copyFileSync, existsSync, mkdirSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'
import { NONCE_PLACEHOLDER } from './app/desktop/csp.ts'
import { pdfAssets } from './app/desktop/preview/pdf-assets.ts'
import { readerPage } from './app/page/build.ts'

const root = process.cwd()
const appDir = resolve(process.env.KEYGROVE_APP_DIR || root)

// A private app folder needs a manifest and a way to the SQLite addon before Electron can run it.
if (appDir !== root) {
  mkdirSync(appDir, { recursive: true })
  copyFileSync(join(root, 'package.json'), join(appDir, 'package.json'))
  const modules = join(appDir, 'node_modules')
  if (!existsSync(modules)) symlinkSync(join(root, 'node_modules'), modules, 'junction')
}

const license = { fileName: 'third-party-licences.md' }

const commonJs = (part: string, input: Record<string, string>) => ({
  build: {
    target: 'node18',
    outDir: join(appDir, 'out', part),
    emptyOutDir: true,
    externalizeDeps: false,
    license,
    rolldownOptions: {
      input,
      external: ['better-sqlite3', '@node-rs/argon2', 'original-fs'],
      output: {
        format: 'cjs' as const,
        dynamicImportInCjs: false,
        entryFileNames: '[name].cjs',
        chunkFileNames: '[name]-[hash].cjs',
      },
    },
  },
})

export default defineConfig({
  main: {
    ...commonJs('main', {
      index: 'app/desktop/index.ts',
      worker: 'main/work/worker.ts',
      parser: 'main/work/parser.ts',
    }),
    plugins: [readerPage(root)],
  },
  preload: commonJs('preload', { index: 'app/desktop/preload.ts' }),
  renderer: {
    root: 'renderer',
    plugins: [react(), pdfAssets(root)],
    html: { cspNonce: NONCE_PLACEHOLDER },
    build: {
      target: 'chrome114',
      license,
      // Minifying is also the step that rewrites nested CSS for the target.
      cssMinify: 'lightningcss',
      outDir: join(appDir, 'out', 'renderer'),
      emptyOutDir: true,
      // The content security policy allows no data: URLs.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 4000,
      rolldownOptions: {
        input: join(root, 'renderer', 'index.html'),
        checks: { moduleLevelDirective: false },
      },
    },
  },
})
