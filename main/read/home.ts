/** What every vault of one unlocked session works with. */
import { KeygroveError } from '../../shared/errors.ts'
import type { KdfCost } from '../format/kdf.ts'
import { ioError } from '../io/errors.ts'
import type { Keyring } from '../keyring/keyring.ts'
import type { Pool } from '../work/pool.ts'
import { type Task, Work } from '../work/work.ts'

export class Home {
  readonly profile: string
  readonly keyring: Keyring
  readonly kdf: KdfCost
  /** See `EngineOptions`. */
  readonly guardsCopies: boolean
  readonly #pool: Pool
  readonly #locking = new AbortController()
  readonly #running = new Set<Promise<unknown>>()

  constructor(profile: string, keyring: Keyring, kdf: KdfCost, pool: Pool, guardsCopies: boolean) {
    this.guardsCopies = guardsCopies
    this.profile = profile
    this.keyring = keyring
    this.kdf = kdf
    this.#pool = pool
  }

  /** Every call of the engine runs through here, so that locking can stop it and wait for it. */
  async call<T>(task: Task | undefined, action: (work: Work) => Promise<T>): Promise<T> {
    if (this.#locking.signal.aborted)
      throw new KeygroveError('locked', 'Keygrove is locked; unlock it first.')
    const work = new Work(this.#pool, task, this.#locking.signal)
    work.stopIfCancelled()
    const running = Promise.resolve(work).then(action)
    this.#running.add(running)
    try {
      return await running
    } catch (error) {
      throw ioError(error, 'finish the work')
    } finally {
      this.#running.delete(running)
    }
  }

  async lock(): Promise<void> {
    this.#locking.abort()
    await Promise.allSettled(this.#running)
    this.keyring.close()
    await this.#pool.rest()
  }
}

/** For keeping notes while reading, which a full or read-only profile must not prevent. */
export function ifPossible(note: () => void): void {
  try {
    note()
  } catch (error) {
    if (!(error instanceof KeygroveError) || error.code !== 'io') throw error
  }
}
