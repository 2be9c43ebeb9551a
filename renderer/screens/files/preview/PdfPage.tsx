import { type PDFDocumentProxy, TextLayer } from 'pdfjs-dist/legacy/build/pdf.mjs'
import { type CSSProperties, type ReactNode, useEffect, useRef, useState } from 'react'

const MOST_PIXELS = 16_000_000

interface Props {
  pdf: PDFDocumentProxy
  number: number
  /** In CSS pixels. */
  width: number
  /** Height over width, until the page's own is known. */
  expectedShape: number
}

/** A picture of the page, under invisible text that can be selected and read aloud. */
export function PdfPage({ pdf, number, width, expectedShape }: Props): ReactNode {
  const sheet = useRef<HTMLDivElement>(null)
  const [size, setSize] = useState({ width: 1, height: expectedShape })
  const [failed, setFailed] = useState(false)

  useEffect(() => {
    const stop = new AbortController()
    const draw = async (): Promise<void> => {
      const page = await pdf.getPage(number)
      if (stop.signal.aborted) return
      const natural = page.getViewport({ scale: 1 })
      setSize(natural)
      const viewport = page.getViewport({ scale: width / natural.width })
      const density = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (viewport.width * viewport.height)))
      const [canvas, container] = [document.createElement('canvas'), document.createElement('div')]
      canvas.width = Math.ceil(viewport.width * density)
      canvas.height = Math.ceil(viewport.height * density)
      container.className = 'pdf-text'
      const picture = page.render({ canvas, viewport, transform: [density, 0, 0, density, 0, 0] })
      const text = new TextLayer({ textContentSource: page.streamTextContent(), container, viewport })
      stop.signal.addEventListener('abort', () => {
        picture.cancel()
        text.cancel()
        page.cleanup()
      })
      await Promise.all([picture.promise, text.render()])
      if (!stop.signal.aborted) sheet.current?.replaceChildren(canvas, container)
    }
    draw().catch(() => stop.signal.aborted || setFailed(true))
    return () => stop.abort()
  }, [pdf, number, width])

  const style = {
    width,
    height: Math.round((width * size.height) / size.width),
    '--total-scale-factor': width / size.width,
    '--sheet-width': `${width}px`,
    '--sheet-height': `${(width * size.height) / size.width}px`,
  } as CSSProperties
  return (
    <div className="pdf-page" role="group" aria-label={`Page ${number}`} style={style}>
      {failed ? <p>This page cannot be shown.</p> : <div ref={sheet} />}
    </div>
  )
}
