/** `npm start`: builds the app and opens it. Arguments go to Electron. */
import { spawnSync } from 'node:child_process'
import { build } from 'electron-vite'
import { findElectron, OFFLINE_RUNTIME } from './find-electron.ts'

const electron = findElectron()
if (!electron) {
  console.error(`
Electron could not be downloaded, so the desktop app cannot open. Check the connection and try again.

The command line does the same work without Electron. To see it:
  npm run demo
On Linux, the desktop tests can run on an offline test runtime (see docs/desktop.md):
  ${OFFLINE_RUNTIME}
  npm run test:desktop`)
  process.exit(1)
}

await build({ logLevel: 'warn' })
const args = [process.env.KEYGROVE_APP_DIR || '.', ...process.argv.slice(2)]
process.exit(spawnSync(electron, args, { stdio: 'inherit' }).status ?? 1)
