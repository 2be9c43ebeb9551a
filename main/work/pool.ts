/** Worker threads that run the jobs of `jobs.ts`. Callers bound how many they start, with `Work.each`. */
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import { KeygroveError } from '../../shared/errors.ts'
import { type JobInput, type JobName, type JobOutput, type Reply, type Request, runJob } from './jobs.ts'

const MAX_THREADS = 16
/** One job encrypts while another waits for the drive. */
const JOBS_PER_THREAD = 2
/** Argon2 holds its thread for as long as this many other jobs, so none should queue behind it. */
const ARGON2_LOAD = 50
/** Jobs make short-lived garbage only; a small nursery keeps a thread's memory low. */
const LIMITS = { maxYoungGenerationSizeMb: 12 }

interface Thread {
  worker: Worker
  waiting: Map<number, (reply: Reply) => void>
  load: number
}

export class Pool {
  readonly #size: number
  readonly #file: string | URL
  #threads: Thread[] = []
  #nextId = 0

  constructor(size = Math.min(availableParallelism(), MAX_THREADS), file?: string | URL) {
    this.#size = size
    this.#file = file ?? new URL(/* @vite-ignore */ './worker.ts', import.meta.url)
  }

  /** How many jobs at once keep every thread busy. */
  get width(): number {
    return Math.max(1, this.#size * JOBS_PER_THREAD)
  }

  async run<N extends JobName>(name: N, input: JobInput<N>): Promise<JobOutput<N>> {
    const request: Request = { id: this.#nextId++, name, input }
    const reply = await (this.#size === 0 ? runJob(request) : this.#send(request))
    if (reply.error) throw new KeygroveError(reply.error.code, reply.error.message)
    return reply.output as JobOutput<N>
  }

  /** Starts a second thread ahead of need. More start when there is work for them. */
  warm(): void {
    while (this.#threads.length < Math.min(2, this.#size)) this.#start()
  }

  /** Ends the idle threads, and with them any key or plaintext in their memory. The pool stays usable. */
  async rest(): Promise<void> {
    const idle = this.#threads.filter((thread) => thread.waiting.size === 0)
    this.#threads = this.#threads.filter((thread) => !idle.includes(thread))
    await Promise.all(idle.map((thread) => thread.worker.terminate()))
  }

  #send(request: Request): Promise<Reply> {
    let thread = this.#threads[0]
    for (const other of this.#threads) if (other.load < thread!.load) thread = other
    if (!thread || (thread.load > 0 && this.#threads.length < this.#size)) thread = this.#start()
    const chosen = thread
    const load = request.name === 'passphraseKey' ? ARGON2_LOAD : 1
    return new Promise((resolve) => {
      chosen.worker.postMessage(request)
      chosen.worker.ref()
      chosen.load += load
      chosen.waiting.set(request.id, (reply) => {
        chosen.load -= load
        resolve(reply)
      })
    })
  }

  #start(): Thread {
    const worker = new Worker(this.#file, { resourceLimits: LIMITS, execArgv: [] })
    const thread: Thread = { worker, waiting: new Map(), load: 0 }
    const fail = (cause: string): void => {
      this.#threads = this.#threads.filter((other) => other !== thread)
      const error = { code: 'io', message: `A worker thread stopped: ${cause}.` } as const
      for (const [id, resolve] of thread.waiting) resolve({ id, error })
      thread.waiting.clear()
    }
    worker.on('message', (reply: Reply) => {
      thread.waiting.get(reply.id)?.(reply)
      thread.waiting.delete(reply.id)
      if (thread.waiting.size === 0) worker.unref()
    })
    worker.on('error', (error: Error) => fail(error.message))
    worker.on('exit', () => fail('it ended early'))
    worker.unref()
    this.#threads.push(thread)
    return thread
  }
}
