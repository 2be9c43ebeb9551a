/** Opens a PDF with PDF.js, which reads the ranges it needs. It runs none of the document's scripts. */
import {
  getDocument,
  PDFDataRangeTransport,
  type PDFDocumentProxy,
  PDFWorker,
} from 'pdfjs-dist/legacy/build/pdf.mjs'
import { pdfFiles, startPdfWorker } from '#pdf-files'
import type { FileOrVersion } from '../../../../shared/files.ts'
import { api } from '../../../lib/api.ts'

const RANGE_BYTES = 512 * 1024

interface Listeners {
  onOpen(pdf: PDFDocumentProxy): void
  onError(error: unknown): void
}

/** Returns the way to close it, which ends its worker and so drops all that was read. */
export function openPdf(file: FileOrVersion, size: number, { onOpen, onError }: Listeners): () => void {
  const closed = new AbortController()
  const { signal } = closed
  const fail = (error: unknown): void => void (signal.aborted || onError(error))

  const range = new PDFDataRangeTransport(size, null)
  const read = async (begin: number, end: number): Promise<void> => {
    const bytes = await api.files.read({ file, offset: begin, length: end - begin })
    if (signal.aborted) return
    if (bytes.length !== end - begin) throw new Error('The file could not be read.')
    range.onDataRange(begin, bytes)
  }
  range.requestDataRange = (begin, end) => void read(begin, end).catch(fail)

  const port = startPdfWorker()
  port.addEventListener('error', fail)
  const task = getDocument({
    range,
    worker: PDFWorker.create({ port }),
    rangeChunkSize: RANGE_BYTES,
    disableAutoFetch: true,
    disableStream: true,
    isEvalSupported: false,
    ...pdfFiles,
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
