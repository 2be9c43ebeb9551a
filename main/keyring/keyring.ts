/** An unlocked keyring: records sealed under a random profile key, itself sealed under the passphrase. */
import { createHmac, randomBytes } from 'node:crypto'
import type Database from 'better-sqlite3'
import { KeygroveError } from '../../shared/errors.ts'
import type { KdfCost } from '../format/kdf.ts'
import { seal, unseal } from '../format/sealed.ts'
import { asBuffer } from '../io/buffers.ts'
import { causeOf } from '../io/errors.ts'
import { damagedKeyring, guarded, openDatabase } from './database.ts'
import {
  openProfileKey,
  READ_KEY,
  sealedProfileKey,
  sealProfileKey,
  type Stretch,
  withDatabase,
} from './profile-key.ts'
import type { RecordKind, Remembered } from './remembered.ts'

export type { Stretch }

interface Row {
  id: Buffer
  sealed: unknown
}

interface Contents<K extends RecordKind> {
  kind: K
  name: string
  value: Remembered[K]
}

export class Keyring {
  readonly #profile: string
  readonly #db: Database.Database
  #key: Uint8Array
  /** The profile key as it is stored, which tells when another process has replaced it. */
  #sealed: Buffer
  readonly #read: Database.Statement<[Buffer]>

  private constructor(profile: string, key: Uint8Array, sealed: Buffer) {
    this.#profile = profile
    this.#sealed = sealed
    this.#key = key
    this.#db = openDatabase(profile)
    try {
      this.#read = this.#use((db) => db.prepare<[Buffer]>('SELECT sealed FROM records WHERE id = ?').pluck())
    } catch (error) {
      // Windows does not let an open file be set aside.
      this.#db.close()
      throw error
    }
  }

  /** A keyring that cannot be read counts as there, so that nothing replaces it; unlocking names the fault. */
  static exists(profile: string): boolean {
    try {
      return sealedProfileKey(profile) !== undefined
    } catch {
      return true
    }
  }

  static async create(
    profile: string,
    passphrase: string,
    cost: KdfCost,
    stretch: Stretch,
  ): Promise<Keyring> {
    const key = randomBytes(32)
    const sealed = await sealProfileKey(key, passphrase, cost, stretch)
    const insert = (db: Database.Database): number =>
      db.prepare('INSERT OR IGNORE INTO profile_key VALUES (1, ?)').run(sealed).changes
    if (sealedProfileKey(profile) || withDatabase(profile, insert) === 0)
      throw new KeygroveError('exists', `${profile} already has a keyring; unlock it instead.`)
    return new Keyring(profile, key, sealed)
  }

  static async unlock(profile: string, passphrase: string, stretch: Stretch): Promise<Keyring> {
    const stored = sealedProfileKey(profile)
    if (!stored) {
      throw new KeygroveError(
        'no-access',
        `${profile} has no keyring yet; create a vault or import a bundle first.`,
      )
    }
    return new Keyring(profile, await openProfileKey(profile, stored, passphrase, stretch), stored)
  }

  get<K extends RecordKind>(kind: K, name: string): Remembered[K] | undefined {
    return this.#use((db) => {
      const id = this.#id(kind, name)
      const sealed = this.#read.get(id)
      if (sealed === undefined) this.#requireOwnKey(db)
      return sealed === undefined ? undefined : this.#open<K>({ id, sealed }).value
    })
  }

  all<K extends RecordKind>(kind: K): Contents<K>[] {
    return this.#use((db) => db.transaction(() => this.#everything<K>(db))()).filter(
      (contents) => contents.kind === kind,
    )
  }

  put<K extends RecordKind>(kind: K, name: string, value: Remembered[K]): void {
    this.atomically(() => this.#store(this.#key, { kind, name, value }))
  }

  delete(kind: RecordKind, name: string): void {
    this.atomically(() => this.#db.prepare('DELETE FROM records WHERE id = ?').run(this.#id(kind, name)))
  }

  /** All of it or none, and no other process in between. */
  atomically<T>(change: () => T): T {
    return this.#use((db) => db.transaction(() => (this.#requireOwnKey(db), change())).immediate())
  }

  /** Every record is sealed again under a new profile key, so an old copy of the file opens nothing written later. */
  async changePassphrase(passphrase: string, cost: KdfCost, stretch: Stretch): Promise<void> {
    const key = randomBytes(32)
    const sealed = await sealProfileKey(key, passphrase, cost, stretch)
    const reseal = (db: Database.Database): void => {
      const records = this.#everything(db)
      db.exec('DELETE FROM records')
      for (const record of records) this.#store(key, record)
      db.prepare('UPDATE profile_key SET sealed = ?').run(sealed)
    }
    this.#use((db) => {
      let failure: unknown
      try {
        db.transaction(reseal).immediate(db)
      } catch (error) {
        // The last sync comes after the commit, and the user must know which passphrase to type next.
        if (!sealed.equals(db.prepare<[], Buffer>(READ_KEY).pluck().get()!)) throw error
        failure = error
      }
      this.#key.fill(0)
      ;[this.#key, this.#sealed] = [key, sealed]
      if (failure)
        throw new KeygroveError(
          'io',
          `The new app passphrase is saved, but keep the old one in case of a power cut: ${causeOf(failure)}.`,
        )
    })
  }

  close(): void {
    this.#db.close()
    this.#key.fill(0)
  }

  #use<T>(action: (db: Database.Database) => T): T {
    if (!this.#db.open) throw new KeygroveError('locked', 'Keygrove is locked; unlock it first.')
    return guarded(this.#profile, () => action(this.#db))
  }

  #requireOwnKey(db: Database.Database): void {
    if (!this.#sealed.equals(db.prepare<[], Buffer>(READ_KEY).pluck().get()!))
      throw new KeygroveError(
        'changed',
        'The app passphrase was changed in another window or command; lock Keygrove and unlock it again.',
      )
  }

  #everything<K extends RecordKind>(db: Database.Database): Contents<K>[] {
    this.#requireOwnKey(db)
    return db
      .prepare<[], Row>('SELECT id, sealed FROM records')
      .all()
      .map((row) => this.#open<K>(row))
  }

  #store(key: Uint8Array, contents: Contents<RecordKind>): void {
    const id = this.#id(contents.kind, contents.name, key)
    this.#db
      .prepare('INSERT OR REPLACE INTO records VALUES (?, ?)')
      .run(id, seal(key, id, Buffer.from(JSON.stringify(contents))))
  }

  /** Keyed, so that the file does not show which vaults it knows. */
  #id(kind: RecordKind, name: string, key = this.#key): Buffer {
    return createHmac('sha256', key).update(`keygrove record id 1\0${kind}\0${name}`).digest()
  }

  #open<K extends RecordKind>({ id, sealed }: Row): Contents<K> {
    const bytes = Buffer.isBuffer(sealed) && unseal(this.#key, id, sealed)
    if (!bytes) throw damagedKeyring(this.#profile)
    return JSON.parse(asBuffer(bytes).toString()) as Contents<K>
  }
}
