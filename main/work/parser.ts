/** The entry of a parser's thread. */
import { parentPort } from 'node:worker_threads'
import { parseDocument, type ParseRequest } from '../documents/parse.ts'

// A library's stray failure over one document must not end the thread under the next.
process.on('unhandledRejection', () => undefined)
parentPort?.on('message', async (request: ParseRequest) =>
  parentPort?.postMessage(await parseDocument(request)),
)
