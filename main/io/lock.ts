/** Locks that the operating system holds, so they die with their process. SQLite supplies them on every platform. */
import { createHash } from 'node:crypto'
import { homedir, tmpdir } from 'node:os'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { KeygroveError } from '../../shared/errors.ts'
import { attempt, ioError, systemCode } from './errors.ts'
import { fs } from './fs.ts'
import { realPath } from './places.ts'

export type Release = () => void

/** Takes the lock called `name` in `folder`, or fails at once with `busy`. */
export function lockIn(folder: string, name: string): Release {
  const file = join(folder, `${createHash('sha256').update(name).digest('hex').slice(0, 32)}.lock`)
  const db = attempt(`take a lock in ${folder}`, () => {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 })
    return new Database(file, { timeout: 0 })
  })
  try {
    db.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE')
  } catch (error) {
    db.close()
    if (systemCode(error) !== 'SQLITE_BUSY') throw ioError(error, `take a lock in ${folder}`)
    throw new KeygroveError(
      'busy',
      'Another Keygrove task is writing to this vault; wait for it to finish and try again.',
    )
  }
  return () => db.close()
}

/** Excludes every other writer of this account from a vault folder, whatever its profile or TMPDIR. */
export function lockFolder(path: string): Release {
  const name = `keygrove-locks-${process.getuid?.() ?? 'user'}`
  const usual = process.platform === 'win32' || !isWritable('/tmp') ? tmpdir() : '/tmp'
  const found = attempt(`take a lock in ${usual}`, () =>
    fs.lstatSync(join(usual, name), { throwIfNoEntry: false }),
  )
  // Any account can make a folder of that name in /tmp, and hold or redirect the locks in it.
  const isForeign = found && process.getuid && (!found.isDirectory() || found.uid !== process.getuid())
  return lockIn(isForeign ? join(homedir(), `.${name}`) : join(usual, name), realPath(path))
}

function isWritable(folder: string): boolean {
  try {
    fs.accessSync(folder, fs.constants.W_OK)
    return true
  } catch {
    return false
  }
}
