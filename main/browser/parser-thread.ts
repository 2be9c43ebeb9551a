/** A parser's thread in a browser. */
import { KeygroveError } from '../../shared/errors.ts'
import type { ParseReply } from '../documents/parse.ts'
import type { ParserThread, ParserThreads } from '../work/parsers.ts'

const MOST_THREADS = 4

function threadOf(worker: Worker): ParserThread {
  const { port1, port2 } = new MessageChannel()
  worker.postMessage({ parserPort: port2 }, [port2])
  return {
    parse: (request) =>
      new Promise((resolve, reject) => {
        port1.onmessage = ({ data }: MessageEvent<ParseReply>) => resolve(data)
        worker.onerror = () =>
          reject(new KeygroveError('io', 'The browser stopped reading this document; try again.'))
        port1.postMessage(request)
      }),
    stop() {
      worker.terminate()
      port1.close()
    },
  }
}

export function parsersInPage(startWorker: () => Worker): ParserThreads {
  return {
    start: () => threadOf(startWorker()),
    most: Math.min(navigator.hardwareConcurrency || 1, MOST_THREADS),
  }
}
