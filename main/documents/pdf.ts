/** The text of a PDF. PDF.js runs whole in this thread, draws nothing and runs none of the document's scripts. */
import { textOfPdfPage } from '../../shared/documents.ts'
import { MAX_TEXT_BYTES, Unreadable } from './kinds.ts'

/** Without it, PDF.js would look for fonts and character maps on disk or on the network. */
class NoFiles {
  static lacksMap = false

  async fetch({ filename }: { filename: string }): Promise<never> {
    NoFiles.lacksMap ||= filename.endsWith('.bcmap')
    throw new Error('not carried')
  }
}

/** `gap` completes "The file ...", where some of its text could not be read. */
export async function pdfText(data: Uint8Array): Promise<{ text: string; gap?: string }> {
  // The library makes one as it loads, for drawing.
  globalThis.DOMMatrix ??= class {} as never
  await import('pdfjs-dist/legacy/build/pdf.worker.min.mjs')
  const { getDocument } = await import('pdfjs-dist/legacy/build/pdf.mjs')
  NoFiles.lacksMap = false
  const options = { isEvalSupported: false, disableFontFace: true, useWorkerFetch: false, useWasm: false }
  const task = getDocument({ data, ...options, BinaryDataFactory: NoFiles, verbosity: 0 })
  try {
    const pdf = await task.promise
    let [text, blank] = ['', 0]
    for (let number = 1; number <= pdf.numPages && text.length <= MAX_TEXT_BYTES; number++) {
      const page = await pdf.getPage(number)
      const words = await textOfPdfPage(page.streamTextContent())
      if (words.trim() === '') blank++
      text += `${words}\n`
      for (const { subtype, fieldValue, contentsObj } of await page.getAnnotations())
        for (const note of [fieldValue, contentsObj?.str])
          if (subtype !== 'Link' && typeof note === 'string') text += `${note}\n`
      page.cleanup()
    }
    if (NoFiles.lacksMap) return { text, gap: 'has text in an East Asian font that search cannot read' }
    if (blank === 0) return { text }
    return {
      text,
      gap: blank === pdf.numPages ? 'has no text, as with a scan' : 'has pages with no text, as with a scan',
    }
  } catch (error) {
    throw error instanceof Error && error.name === 'PasswordException'
      ? new Unreadable('has a password of its own')
      : error
  } finally {
    await task.destroy()
  }
}
