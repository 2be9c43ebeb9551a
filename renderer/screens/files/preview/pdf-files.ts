/** Where PDF.js finds its worker, fonts and decoders in the app. The reader's page has `#pdf-files` of its own. */
import workerUrl from 'pdfjs-dist/legacy/build/pdf.worker.min.mjs?url'

const assets = (folder: string): string => new URL(`/pdfjs/${folder}/`, location.href).href

export const pdfFiles = {
  useWasm: false,
  cMapUrl: assets('cmaps'),
  standardFontDataUrl: assets('standard_fonts'),
  wasmUrl: assets('wasm'),
}

/** Left to itself, PDF.js would start it from a Blob URL. */
export function startWorker(): Worker {
  return new Worker(workerUrl, { type: 'module' })
}
