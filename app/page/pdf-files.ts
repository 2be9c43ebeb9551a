/** The workers' script, and PDF.js's fonts and decoders, which the page carries as a zip. Each is unpacked when it is wanted. */
import { unzipSync } from 'fflate'

let zip: Uint8Array | undefined

function unpacked(wanted: string): Uint8Array<ArrayBuffer> {
  if (!zip) {
    const binary = atob(document.getElementById('pdf-files')!.textContent)
    zip = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at))
  }
  const bytes = unzipSync(zip, { filter: ({ name }) => name === wanted })[wanted]
  if (!bytes) throw new Error(`The page does not carry ${wanted}.`)
  return new Uint8Array(bytes)
}

class BinaryDataFactory {
  async fetch({ filename }: { filename: string }): Promise<Uint8Array> {
    return unpacked(filename)
  }
}

export const pdfFiles = { useWorkerFetch: false, BinaryDataFactory }

let workerUrl: string | undefined

export function startWorker(): Worker {
  return new Worker(
    (workerUrl ??= URL.createObjectURL(new Blob([unpacked('worker.js')], { type: 'text/javascript' }))),
  )
}
