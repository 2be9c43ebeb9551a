/** The profile key as it is stored, sealed under the passphrase. */
import type Database from 'better-sqlite3'
import { KeygroveError } from '../../shared/errors.ts'
import { ByteReader, ByteWriter, HASH_BYTES, sha256 } from '../format/bytes.ts'
import { type Kdf, type KdfCost, newKdf, readKdf, writeKdf } from '../format/kdf.ts'
import { seal, unseal } from '../format/sealed.ts'
import { fs } from '../io/fs.ts'
import type { Stretching } from './argon2.ts'
import { damagedKeyring, guarded, openDatabase } from './database.ts'
import { keyringFile } from './location.ts'

const MAGIC = 'KGKR'
const HEADER_BYTES = 25
export const READ_KEY = 'SELECT sealed FROM profile_key'

export type Stretch = (input: Stretching) => Promise<Uint8Array>

/** The checksum at the end tells damage from a wrong passphrase. */
export async function sealProfileKey(
  key: Uint8Array,
  passphrase: string,
  cost: KdfCost,
  stretch: Stretch,
): Promise<Buffer> {
  if (passphrase.trim() === '')
    throw new KeygroveError('bad-input', 'The app passphrase is empty; choose a long one.')
  const kdf = newKdf(cost)
  const header = writeKdf(new ByteWriter().magic(MAGIC), kdf).finish()
  const body = Buffer.concat([header, seal(await stretch({ passphrase, kdf }), header, key)])
  return Buffer.concat([body, sha256(body)])
}

export function withDatabase<T>(profile: string, use: (db: Database.Database) => T): T {
  const db = openDatabase(profile)
  try {
    return guarded(profile, () => use(db))
  } finally {
    db.close()
  }
}

export function sealedProfileKey(profile: string): Buffer | undefined {
  if (!fs.existsSync(keyringFile(profile))) return undefined
  return withDatabase(profile, (db) => {
    // A damaged index would hide a record, such as a pin, with no error.
    if (db.pragma('integrity_check(1)', { simple: true }) !== 'ok') throw damagedKeyring(profile)
    const hasRecords = db.prepare('SELECT 1 FROM records').get() !== undefined
    const sealed = db.prepare(READ_KEY).pluck().get()
    if (Buffer.isBuffer(sealed) || (sealed === undefined && !hasRecords)) return sealed
    throw damagedKeyring(profile)
  })
}

export function kdfOf(profile: string, stored: Buffer): Kdf {
  const body = stored.subarray(0, -HASH_BYTES)
  if (!stored.subarray(-HASH_BYTES).equals(sha256(body))) throw damagedKeyring(profile)
  const reader = new ByteReader(body, 'The keyring')
  reader.magic(MAGIC)
  return readKdf(reader)
}

export async function openProfileKey(
  profile: string,
  stored: Buffer,
  passphrase: string,
  stretch: Stretch,
): Promise<Uint8Array> {
  const wrapping = await stretch({ passphrase, kdf: kdfOf(profile, stored) })
  const key = unseal(wrapping, stored.subarray(0, HEADER_BYTES), stored.subarray(HEADER_BYTES, -HASH_BYTES))
  if (!key) throw new KeygroveError('wrong-passphrase', 'That is not the app passphrase; try again.')
  return key
}
