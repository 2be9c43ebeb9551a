import { resolve } from 'node:path'
import { defineConfig } from '@playwright/test'

export default defineConfig({
  testMatch: '**/*.spec.ts',
  testIgnore: [
    ...(process.env.KEYGROVE_PACKAGED_APP ? [] : ['packaged.spec.ts']),
    ...(process.env.npm_lifecycle_event === 'screenshots' ? [] : ['screenshots.spec.ts']),
  ],
  outputDir: resolve(process.env.KEYGROVE_APP_DIR || '.', 'test-results'),
  // Windows on one display would share the focus and the clipboard.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
})
