import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'

const env = {
  ...process.env,
  ELECTRON_EXEC_PATH: '',
  ELECTRON_OVERRIDE_DIST_PATH: join(import.meta.dirname, 'no-electron-here'),
}

test.each([
  ['app/desktop/start.ts', 'npm run demo'],
  ['test/desktop/run.ts', 'need Electron'],
])('without Electron, %s fails and names the way out', (script, words) => {
  const { status, stderr } = spawnSync(process.execPath, [script], { env, encoding: 'utf8' })
  expect(status).toBe(1)
  expect(stderr).toContain(words)
  expect(stderr).toContain('offline-electron/setup')
})
