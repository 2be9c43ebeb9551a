/** Opens a PDF with PDF.js, which reads the ranges it needs. It runs none of the document's scripts. */
import {
  getDocument,
  PDFDataRangeTransport,
  type PDFDocumentProxy,
  PDFWorker,
} from 'pdfjs-dist/legacy/build/pdf.mjs'
import workerUrl from 'pdfjs-dist/legacy/build/pdf.worker.min.mjs?url'

const RANGE_BYTES = 512 * 1024

const assets = (folder: string): string => new URL(`/pdfjs/${folder}/`, location.href).href

interface Listeners {
  onOpen(pdf: PDFDocumentProxy): void
  onError(error: unknown): void
}

/** Returns the way to close it, which ends its worker and so drops all that was read. */
export function openPdf(url: string, size: number, { onOpen, onError }: Listeners): () => void {
  const closed = new AbortController()
  const { signal } = closed
  const fail = (error: unknown): void => void (signal.aborted || onError(error))

  const range = new PDFDataRangeTransport(size, null)
  const read = async (begin: number, end: number): Promise<void> => {
    const response = await fetch(url, { headers: { range: `bytes=${begin}-${end - 1}` }, signal })
    const bytes = new Uint8Array(await response.arrayBuffer())
    if (bytes.length !== end - begin) throw new Error('The file could not be read.')
    range.onDataRange(begin, bytes)
  }
  range.requestDataRange = (begin, end) => void read(begin, end).catch(fail)

  // Left to itself, PDF.js would start its worker from a Blob URL.
  const port = new Worker(workerUrl, { type: 'module' })
  port.addEventListener('error', fail)
  const task = getDocument({
    range,
    worker: PDFWorker.create({ port }),
    rangeChunkSize: RANGE_BYTES,
    disableAutoFetch: true,
    disableStream: true,
    isEvalSupported: false,
    useWasm: false,
    cMapUrl: assets('cmaps'),
    standardFontDataUrl: assets('standard_fonts'),
    wasmUrl: assets('wasm'),
    // Its warnings quote the document.
    verbosity: 0,
  })
  task.promise.then((pdf) => signal.aborted || onOpen(pdf), fail)

  return () => {
    closed.abort()
    // A worker that is stuck in a document would never answer.
    const patience = new Promise((resolve) => setTimeout(resolve, 1000))
    void Promise.race([task.destroy().catch(() => undefined), patience]).then(() => port.terminate())
  }
}
