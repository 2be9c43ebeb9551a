/** The keyring's SQLite file and its schema versions. */
import Database from 'better-sqlite3'
import { KeygroveError } from '../../shared/errors.ts'
import { ioError, systemCode } from '../io/errors.ts'
import { makeFolder } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { keyringFile } from './location.ts'

/** The step at index n takes `user_version` from n to n + 1. Released steps never change. */
const MIGRATIONS = [
  `CREATE TABLE profile_key (id INTEGER PRIMARY KEY CHECK (id = 1), sealed BLOB NOT NULL);
   CREATE TABLE records (id BLOB PRIMARY KEY, sealed BLOB NOT NULL);`,
]

export function damagedKeyring(profile: string): KeygroveError {
  return new KeygroveError(
    'damaged',
    `The keyring ${keyringFile(profile)} is damaged; move it aside, then import your bundles again or recover with your phrase.`,
  )
}

export function guarded<T>(profile: string, action: () => T): T {
  try {
    return action()
  } catch (error) {
    const isDamage = ['SQLITE_CORRUPT', 'SQLITE_NOTADB', 'SQLITE_ERROR'].includes(systemCode(error))
    throw isDamage ? damagedKeyring(profile) : ioError(error, `use the keyring in ${profile}`)
  }
}

function migrate(db: Database.Database, profile: string): void {
  const version = (): number => db.pragma('user_version', { simple: true }) as number
  if (version() > MIGRATIONS.length) {
    throw new KeygroveError(
      'newer-format',
      `The keyring in ${profile} is in format ${version()}, and this Keygrove reads up to format ${MIGRATIONS.length}; install a newer Keygrove.`,
    )
  }
  if (version() === MIGRATIONS.length) return
  db.transaction(() => {
    for (const step of MIGRATIONS.slice(version())) db.exec(step)
    db.pragma(`user_version = ${MIGRATIONS.length}`)
  }).immediate()
}

/** Creates the file, readable by its owner alone, if there is none. */
export function openDatabase(profile: string): Database.Database {
  return guarded(profile, () => {
    const file = keyringFile(profile)
    if (!fs.existsSync(file)) {
      makeFolder(profile, 0o700)
      fs.closeSync(fs.openSync(file, 'a', 0o600))
    }
    const db = new Database(file, { timeout: 10_000 })
    try {
      // Without `fullfsync`, macOS leaves synced data in the drive's cache.
      db.exec(
        'PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY',
      )
      migrate(db, profile)
      return db
    } catch (error) {
      db.close()
      throw error
    }
  })
}
