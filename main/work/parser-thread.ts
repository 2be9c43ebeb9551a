/** A parser's thread under Node, with its memory watched. */
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import { KeygroveError } from '../../shared/errors.ts'
import { overLimit } from '../documents/kinds.ts'
import type { ParseReply } from '../documents/parse.ts'
import type { ParserThread, ParserThreads } from './parsers.ts'

const MOST_THREADS = 4
const MAX_HEAP_MB = 1500
/** The heap's limit does not count buffers, into which a PDF's streams expand. */
const MAX_GROWTH_BYTES = 2e9
const WATCH_MS = 100

function start(file: string | URL, maxGrowth: number): ParserThread {
  const resourceLimits = { maxOldGenerationSizeMb: MAX_HEAP_MB }
  // The libraries' warnings may quote a document, so the thread's output goes nowhere.
  const worker = new Worker(file, { resourceLimits, execArgv: [], env: {}, stdout: true, stderr: true })
  const tooLarge = (): Error => overLimit('needs too much memory to read')
  let death: Error | undefined
  let settle: { resolve(reply: ParseReply): void; reject(error: Error): void } | undefined
  worker.on('message', (reply: ParseReply) => settle?.resolve(reply))
  worker.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') death = tooLarge()
  })
  worker.on('exit', () =>
    settle?.reject(
      (death ??= new KeygroveError('io', 'The thread that reads documents stopped; try again.')),
    ),
  )
  return {
    parse(request) {
      const limit = process.memoryUsage.rss() + maxGrowth
      const watch = setInterval(
        () => process.memoryUsage.rss() > limit && settle?.reject(tooLarge()),
        WATCH_MS,
      )
      return new Promise<ParseReply>((resolve, reject) => {
        settle = { resolve, reject }
        worker.postMessage(request)
      }).finally(() => clearInterval(watch))
    },
    stop: () => void worker.terminate(),
  }
}

export function parserThreads(file?: string | URL, maxGrowth = MAX_GROWTH_BYTES): ParserThreads {
  return {
    start: () => start(file ?? new URL(/* @vite-ignore */ './parser.ts', import.meta.url), maxGrowth),
    most: Math.min(availableParallelism(), MOST_THREADS),
  }
}
