/** What the system that runs the tests can do. */
import { existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { lacks } from '../faults/support/tools.ts'

export const IS_WINDOWS = process.platform === 'win32'

/** Windows needs a privilege for it, and Wine reports success and makes nothing. */
function canLink() {
  const dir = mkdtempSync(join(tmpdir(), 'keygrove-link-'))
  try {
    symlinkSync(process.execPath, join(dir, 'link'))
    return existsSync(join(dir, 'link'))
  } catch {
    return false
  } finally {
    rmSync(dir, { recursive: true })
  }
}

export const NO_LINKS = lacks('symbolic links', canLink())
