/** One call's use of the pool: bounded parallel jobs, progress, cancellation, and a main thread that stays free. */
import { nextTurn } from '#primitives'
import { KeygroveError } from '../../shared/errors.ts'
import type { Progress } from '../../shared/vault.ts'
import type { JobInput, JobName, JobOutput } from './jobs.ts'

const SLICE_MS = 12
const STEPS_PER_CHECK = 512

const cancelled = (): KeygroveError => new KeygroveError('cancelled', 'The work was cancelled.')

/** Long work reports progress, and stops with `cancelled` when the signal fires. */
export interface Task {
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
}

/** What runs the jobs that are named: the pool of threads, or the reader's page. */
export interface Workers<Names extends JobName> {
  run: <N extends Names>(name: N, input: JobInput<N>) => Promise<JobOutput<N>>
  /** How many jobs at once keep it busy. */
  readonly width: number
  /** Drops any key or plaintext that it still has in memory. */
  rest(): Promise<void>
}

export class Work<Names extends JobName = JobName> {
  readonly run: Workers<Names>['run']
  /** How many jobs at once keep the pool busy. */
  readonly width: number
  readonly #task: Task
  readonly #locked: AbortSignal | undefined
  #sliceStart = performance.now()
  #isCarryingOn = false

  constructor(pool: Workers<Names>, task: Task = {}, locked?: AbortSignal) {
    this.run = (name, input) => pool.run(name, input)
    this.width = pool.width
    this.#task = task
    this.#locked = locked
  }

  /** For saving what was finished before the work was cancelled. From here on nothing stops it. */
  carryOn(): void {
    this.#isCarryingOn = true
  }

  stopIfCancelled(): void {
    if (this.#isCarryingOn) return
    if (this.#task.signal?.aborted || this.#locked?.aborted) throw cancelled()
  }

  /** For work that cannot look for itself: `stopped` rejects when the call is cancelled. */
  async watching<T>(action: (stopped: Promise<never>) => Promise<T>): Promise<T> {
    this.stopIfCancelled()
    let stop!: () => void
    const stopped = new Promise<never>((_, reject) => (stop = () => reject(cancelled())))
    stopped.catch(() => undefined)
    const signals = [this.#task.signal, this.#locked]
    for (const signal of signals) signal?.addEventListener('abort', stop)
    try {
      return await action(stopped)
    } finally {
      for (const signal of signals) signal?.removeEventListener('abort', stop)
    }
  }

  /** Lets the event loop turn if this call has held it for a while. */
  async breathe(): Promise<void> {
    if (performance.now() - this.#sliceStart < SLICE_MS) return
    await nextTurn()
    this.#sliceStart = performance.now()
    this.stopIfCancelled()
  }

  /** A long loop on the main thread. */
  async loop<T>(items: Iterable<T>, step: (item: T) => void): Promise<void> {
    let steps = 0
    for (const item of items) {
      step(item)
      if (++steps % STEPS_PER_CHECK === 0) await this.breathe()
    }
  }

  /**
   * Runs `step` on as many items at once as keep the pool busy. After a failure it starts no more,
   * and throws only when those under way have ended, so that the caller can clean up.
   */
  async each<T>(items: Iterable<T>, step: (item: T) => Promise<void>): Promise<void> {
    const iterator = items[Symbol.iterator]()
    const errors: unknown[] = []
    const lane = async (): Promise<void> => {
      try {
        while (errors.length === 0) {
          const next = iterator.next()
          if (next.done) return
          this.stopIfCancelled()
          await step(next.value)
          await this.breathe()
        }
      } catch (error) {
        errors.push(error)
      }
    }
    await Promise.all(Array.from({ length: this.width }, lane))
    if (errors.length > 0) throw errors[0]
  }

  /** Starts a phase, and returns the function that counts what is done. */
  phase(phase: Progress['phase'], unit: Progress['unit'], total: number): (amount: number) => void {
    let done = 0
    const count = (amount: number): void => {
      done += amount
      this.#task.onProgress?.({ phase, unit, done: total > 0 ? Math.min(done, total) : done, total })
    }
    count(0)
    return count
  }
}
