/** Worker threads that run the jobs of `jobs.ts`. Callers bound how many they start, with `Work.each`. */
import { availableParallelism } from 'node:os'
import { setImmediate } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import { KeygroveError } from '../../shared/errors.ts'
import { type JobInput, type JobName, type JobOutput, type Reply, type Request, runJob } from './jobs.ts'

const MAX_THREADS = 16
/** One job encrypts while another waits for the drive. */
const JOBS_PER_THREAD = 2
/** Steps of bookkeeping that come one after another, so that another thread would gain nothing. */
const SERIAL = new Set<JobName>([
  'beginFile',
  'discardStaged',
  'finishFile',
  'finishFolders',
  'inspectFolder',
  'listRoots',
  'openTarget',
  'placeObjects',
  'prepareFolders',
  'scanRoots',
  'scanSource',
  'sweep',
  'syncRoots',
  'takeInventory',
  'writeRoot',
])
/** Too short to start a thread for, however many there are. */
const SHORT = new Set<JobName>(['readRecords', 'stageRecords'])
/** Jobs make short-lived garbage only; a small nursery keeps a thread's memory low. */
const LIMITS = { maxYoungGenerationSizeMb: 12 }

interface Thread {
  worker: Worker
  waiting: Map<number, (reply: Reply) => void>
}

export class Pool {
  readonly #size: number
  readonly #file: string | URL
  #threads: Thread[] = []
  readonly #mayBlock: boolean
  #nextId = 0
  #underWay = 0

  constructor(size = Math.min(availableParallelism(), MAX_THREADS), file?: string | URL, mayBlock = false) {
    this.#mayBlock = mayBlock
    this.#size = size
    this.#file = file ?? new URL(/* @vite-ignore */ './worker.ts', import.meta.url)
  }

  /** How many jobs at once keep every thread busy. */
  get width(): number {
    return Math.max(1, this.#size * JOBS_PER_THREAD)
  }

  async run<N extends JobName>(name: N, input: JobInput<N>): Promise<JobOutput<N>> {
    const request: Request = { id: this.#nextId++, name, input }
    const reply = await (this.#size === 0
      ? runJob(request)
      : this.#mayBlock
        ? this.#runAnywhere(request)
        : this.#send(request))
    if (reply.error) throw new KeygroveError(reply.error.code, reply.error.message)
    return reply.output as JobOutput<N>
  }

  /** Starts two threads ahead of need. More start when there is work for them. */
  warm(): void {
    while (this.#threads.length < Math.min(2, this.#size)) this.#start()
  }

  /** Ends the idle threads, and with them any key or plaintext in their memory. The pool stays usable. */
  async rest(): Promise<void> {
    const idle = this.#threads.filter((thread) => thread.waiting.size === 0)
    this.#threads = this.#threads.filter((thread) => !idle.includes(thread))
    await Promise.all(idle.map((thread) => thread.worker.terminate()))
  }

  /** Threads start only once two jobs of substance are wanted at the same time. */
  async #runAnywhere(request: Request): Promise<Reply> {
    const isSubstantial = !SERIAL.has(request.name) && !SHORT.has(request.name)
    this.#underWay += Number(isSubstantial)
    try {
      // The turn also lets a signal be heard, and the other lanes of `Work.each` ask for their jobs.
      await setImmediate()
      const isForThread =
        this.#threads.length > 0 ? !SERIAL.has(request.name) : isSubstantial && this.#underWay > 1
      return await (isForThread ? this.#send(request) : runJob(request))
    } finally {
      this.#underWay -= Number(isSubstantial)
    }
  }

  #send(request: Request): Promise<Reply> {
    let thread = this.#threads[0]
    for (const other of this.#threads) if (other.waiting.size < thread!.waiting.size) thread = other
    if (!thread || (thread.waiting.size > 0 && this.#threads.length < this.#size)) thread = this.#start()
    const chosen = thread
    return new Promise((resolve) => {
      chosen.worker.postMessage(request)
      chosen.worker.ref()
      chosen.waiting.set(request.id, resolve)
    })
  }

  #start(): Thread {
    const worker = new Worker(this.#file, { resourceLimits: LIMITS, execArgv: [] })
    const thread: Thread = { worker, waiting: new Map() }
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
