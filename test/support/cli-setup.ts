import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/**
 * Gives this run of the tests its own folder for the built command, and returns what removes it.
 * The folder lies under node_modules so that the command finds SQLite and the bundled Node.
 */
export default function setup() {
  const cache = join(ROOT, 'node_modules', '.cache')
  mkdirSync(cache, { recursive: true })
  const folder = mkdtempSync(join(cache, 'keygrove-cli-'))
  process.env.KEYGROVE_TEST_BUILD = folder
  return () => rmSync(folder, { recursive: true, force: true })
}
