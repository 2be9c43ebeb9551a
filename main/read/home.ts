/** What every vault of one unlocked session works with. */
import { KeygroveError } from '../../shared/errors.ts'
import type { KdfCost } from '../format/kdf.ts'
import { ioError } from '../io/errors.ts'
import type { JobName } from '../work/jobs.ts'
import type { ParserThreads } from '../work/parsers.ts'
import { type Task, Work, type Workers } from '../work/work.ts'
import type { Keys, ReadJob } from './access.ts'

export interface Settings {
  /** The keyring's folder. */
  profile: string
  kdf: KdfCost
  /** See `EngineOptions`. */
  guardsCopies: boolean
  /** Gives the bytes of the reader's page. */
  page?: () => Uint8Array
  parserThreads: ParserThreads
  /** A folder's one true name. */
  realPath: (path: string) => string
}

export class Home<Names extends JobName = ReadJob> {
  /** A guest's keys give way to a keyring when they choose to be remembered. */
  keyring: Keys
  readonly settings: Settings
  readonly #pool: Workers<Names>
  readonly #locking = new AbortController()
  readonly #running = new Set<Promise<unknown>>()

  constructor(keyring: Keys, pool: Workers<Names>, settings: Settings) {
    this.keyring = keyring
    this.#pool = pool
    this.settings = settings
  }

  /** Every call of the engine runs through here, so that locking can stop it and wait for it. */
  async call<T>(task: Task | undefined, action: (work: Work<Names>) => Promise<T>): Promise<T> {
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
