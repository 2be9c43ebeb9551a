/**
 * `npm run test:desktop`: builds the app, unless given `--no-build`. With `--packaged`, it also packages
 * the app and tests that. With `--bench`, it runs the benchmark instead. Other arguments go to Playwright.
 */
import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { build } from 'electron-vite'
import { findElectron, OFFLINE_RUNTIME } from '../../app/desktop/find-electron.ts'
import { packageApp } from './package.ts'

function fail(message) {
  console.error(message)
  process.exit(1)
}

const electron = findElectron()
if (!electron) {
  fail(
    `The desktop tests need Electron, and none was found. On Linux, use the offline test runtime:\n  ${OFFLINE_RUNTIME}`,
  )
}

const given = process.argv.slice(2)
if (!given.includes('--no-build')) await build({ logLevel: 'warn' })
if (given.includes('--packaged')) process.env.KEYGROVE_PACKAGED_APP = await packageApp(electron)

const playwright = [
  createRequire(import.meta.url).resolve('@playwright/test/cli'),
  'test',
  '--config=test/desktop/playwright.config.ts',
  ...given.filter((arg) => arg !== '--no-build' && arg !== '--packaged'),
]
const needsDisplay = process.platform === 'linux' && !process.env.DISPLAY
const [command, ...args] = [
  ...(needsDisplay ? ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1600x1000x24'] : []),
  process.execPath,
  ...(given.includes('--bench') ? ['test/bench/desktop.ts'] : playwright),
]
const { status, error } = spawnSync(command, args, {
  stdio: 'inherit',
  env: { ...process.env, ELECTRON_EXEC_PATH: electron },
})
if (error) fail(`The desktop tests could not start ${command}: ${error.message}`)
process.exit(status ?? 1)
