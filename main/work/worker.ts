/** The entry of a worker thread. */
import { parentPort } from 'node:worker_threads'
import { type Request, runJob } from './jobs.ts'

parentPort?.on('message', async (request: Request) => {
  const reply = await runJob(request)
  // A job that returns bare bytes gives them away, which saves a copy.
  const { output } = reply
  parentPort?.postMessage(reply, output instanceof Uint8Array ? [output.buffer as ArrayBuffer] : [])
})
