import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'

export const OFFLINE_RUNTIME = 'export ELECTRON_OVERRIDE_DIST_PATH=$(test/desktop/offline-electron/setup)'

/** For scripts that run on Node: the Electron binary, downloaded on first use, or null. */
export function findElectron(): string | null {
  try {
    const binary: string = process.env.ELECTRON_EXEC_PATH || createRequire(import.meta.url)('electron')
    return existsSync(binary) ? binary : null
  } catch {
    return null
  }
}
