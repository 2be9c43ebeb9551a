/** The threads that read documents, apart from those that hold keys. It also runs in the reader's page. */
import { overLimit, Unreadable } from '../documents/kinds.ts'
import type { Answers, ParseReply, ParseRequest } from '../documents/parse.ts'

const PATIENCE_MS = 60_000
/** A thread keeps the last document in its memory, so it does not stay for long. */
const IDLE_MS = 10_000

export interface ParserThread {
  /** One at a time. It rejects if the thread dies, with an `Unreadable` if the document is to blame. */
  parse(request: ParseRequest): Promise<ParseReply>
  stop(): void
}

export interface ParserThreads {
  start(): ParserThread
  most: number
}

export class Parsers {
  readonly #threads: ParserThreads
  readonly #patienceMs: number
  readonly #idle = new Map<ParserThread, ReturnType<typeof setTimeout>>()
  readonly #waiting: (() => void)[] = []
  #busy = 0

  constructor(threads: ParserThreads, patienceMs = PATIENCE_MS) {
    this.#threads = threads
    this.#patienceMs = patienceMs
  }

  /** Fails with an `Unreadable`. When `stopped` rejects, so does this, and the thread is ended. */
  async parse<Want extends keyof Answers>(
    request: ParseRequest<Want>,
    stopped: Promise<never>,
  ): Promise<Answers[Want]> {
    if (this.#busy < this.#threads.most) this.#busy++
    else await new Promise<void>((resolve) => this.#waiting.push(resolve))
    try {
      await Promise.race([stopped, undefined])
      const reply = await this.#ask(request, stopped)
      if ('refusal' in reply) throw new Unreadable(reply.refusal, reply.isOverLimit)
      return reply.answer as Answers[Want]
    } finally {
      const next = this.#waiting.shift()
      if (next) next()
      else this.#busy--
    }
  }

  /** Ends the idle threads, and with them any plaintext in their memory. */
  rest(): void {
    for (const thread of this.#idle.keys()) this.#take(thread).stop()
  }

  #take(thread: ParserThread): ParserThread {
    clearTimeout(this.#idle.get(thread))
    this.#idle.delete(thread)
    return thread
  }

  async #ask(request: ParseRequest, stopped: Promise<never>): Promise<ParseReply> {
    const [idle] = this.#idle.keys()
    const thread = idle ? this.#take(idle) : this.#threads.start()
    let timer: ReturnType<typeof setTimeout> | undefined
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(overLimit('takes more than a minute to read')), this.#patienceMs)
    })
    try {
      const reply = await Promise.race([thread.parse(request), late, stopped])
      this.#idle.set(
        thread,
        setTimeout(() => this.#take(thread).stop(), IDLE_MS),
      )
      return reply
    } catch (error) {
      thread.stop()
      throw error
    } finally {
      clearTimeout(timer)
    }
  }
}
