/** The entry of the page's workers. To carry PDF.js only once, the same script parses documents and helps to draw PDFs. */
import 'pdfjs-dist/legacy/build/pdf.worker.min.mjs'
import { parseDocument, type ParseRequest } from '../documents/parse.ts'

addEventListener('message', ({ data: { parserPort: port } }: MessageEvent<{ parserPort?: MessagePort }>) => {
  if (port)
    port.onmessage = async ({ data }: MessageEvent<ParseRequest>) =>
      port.postMessage(await parseDocument(data))
})
