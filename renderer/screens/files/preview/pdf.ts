/** Opens a PDF with PDF.js, which reads the ranges it needs. It runs none of the document's scripts. */
import {
  getDocument,
  PDFDataRangeTransport,
  type PDFDocumentProxy,
  PDFWorker,
} from 'pdfjs-dist/legacy/build/pdf.mjs'
import { pdfFiles, startWorker } from '#pdf-files'
import { type RichText, textOfPdfPage } from '../../../../shared/documents.ts'
import { KeygroveError } from '../../../../shared/errors.ts'
import type { Viewable } from '../../../../shared/files.ts'
import { api } from '../../../lib/api.ts'

const RANGE_BYTES = 512 * 1024
const MOST_PRINTED = 300
/** A4 at 200 dots to the inch. */
const PRINTED_PIXELS = 3_900_000

interface Listeners {
  onOpen(pdf: PDFDocumentProxy): void
  onError(error: unknown): void
}

/** Returns the way to close it, which ends its worker and so drops all that was read. */
export function openPdf(file: Viewable, size: number, { onOpen, onError }: Listeners): () => void {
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

  const port = startWorker()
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

export async function textsOf(pdf: PDFDocumentProxy): Promise<string[]> {
  const texts: string[] = []
  for (let number = 1; number <= pdf.numPages && !pdf.loadingTask.destroyed; number++) {
    const reading = pdf.getPage(number).then((page) => textOfPdfPage(page.streamTextContent()))
    texts.push(await reading.catch(() => ''))
  }
  return texts
}

/** Every page as a picture, for the printer. `onPage` is told how many are done. Null if the PDF is closed meanwhile. */
export async function picturesOf(
  pdf: PDFDocumentProxy,
  onPage: (done: number) => void,
): Promise<RichText['pictures'] | null> {
  if (pdf.numPages > MOST_PRINTED)
    throw new KeygroveError(
      'over-limit',
      `Up to ${MOST_PRINTED} pages can be printed here. Print this PDF from another app.`,
    )
  const pictures: RichText['pictures'] = []
  const canvas = document.createElement('canvas')
  try {
    for (let number = 1; number <= pdf.numPages; onPage(number++)) {
      const page = await pdf.getPage(number)
      const { width, height } = page.getViewport({ scale: 1 })
      const viewport = page.getViewport({ scale: Math.sqrt(PRINTED_PIXELS / (width * height)) })
      Object.assign(canvas, { width: Math.ceil(viewport.width), height: Math.ceil(viewport.height) })
      await page.render({ canvas, viewport, intent: 'print' }).promise
      const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve))
      pictures.push({ type: blob!.type, bytes: new Uint8Array(await blob!.arrayBuffer()) })
    }
  } catch {
    if (pdf.loadingTask.destroyed) return null
    throw new KeygroveError(
      'bad-input',
      `Page ${pictures.length + 1} cannot be drawn, so nothing was printed.`,
    )
  }
  return pictures
}
