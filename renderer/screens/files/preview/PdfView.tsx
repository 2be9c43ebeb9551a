import { useVirtualizer } from '@tanstack/react-virtual'
import { ZoomIn, ZoomOut } from 'lucide-react'
import type { PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs'
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react'
import { IconButton } from '../../../ui/Button.tsx'
import { Loading } from '../../../ui/Layout.tsx'
import { openPdf } from './pdf.ts'
import { PdfPage } from './PdfPage.tsx'

const ZOOMS = [0.5, 0.75, 1, 1.25, 1.5, 2, 3]
const PAGE_WIDTH = 760
/** Of the dialog around a page, on a narrow screen. */
const MARGINS = 48
const GAP = 16
const LOCKED = 'This PDF has a password of its own. Open it with another app.'

interface Opened {
  pdf: PDFDocumentProxy
  /** Height over width of the first page. */
  shape: number
}

/** Draws only the pages in view. */
function Pages({
  pdf,
  shape,
  width,
  first,
  onPage,
}: Opened & { width: number; first: number; onPage: (index: number) => void }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null)
  const height = Math.round(width * shape) + GAP
  // oxlint-disable-next-line react/incompatible-library -- The build does not use React Compiler.
  const pages = useVirtualizer({
    count: pdf.numPages,
    getScrollElement: () => scroller.current,
    estimateSize: () => height,
    initialOffset: first * height,
    paddingEnd: GAP,
    onChange: (list) => {
      const middle = (list.scrollOffset ?? 0) + Math.min(height, list.scrollRect?.height ?? 0) / 2
      onPage(list.getVirtualItemForOffset(middle)?.index ?? 0)
    },
  })
  return (
    <div ref={scroller} className="pdf-pages fill" role="document" aria-label="Contents" tabIndex={0}>
      <div style={{ width, height: pages.getTotalSize() }}>
        {pages.getVirtualItems().map(({ index, start }) => (
          <div
            key={index}
            ref={pages.measureElement}
            data-index={index}
            style={{ top: start, paddingTop: GAP }}
          >
            <PdfPage pdf={pdf} number={index + 1} width={width} expectedShape={shape} />
          </div>
        ))}
      </div>
    </div>
  )
}

interface Props {
  path: string
  version?: string
  size: number
  onFailure: (reason?: string) => void
}

export function PdfView({ path, version, size, onFailure }: Props): ReactNode {
  const [opened, setOpened] = useState<Opened>()
  const [zoom, setZoom] = useState(ZOOMS.indexOf(1))
  const [page, setPage] = useState(0)
  const onError = useEffectEvent((error: unknown) =>
    onFailure(error instanceof Error && error.name === 'PasswordException' ? LOCKED : undefined),
  )
  useEffect(() => {
    const measure = async (pdf: PDFDocumentProxy): Promise<void> => {
      const { width, height } = (await pdf.getPage(1)).getViewport({ scale: 1 })
      setOpened({ pdf, shape: height / width })
    }
    return openPdf(version ? { version } : path, size, {
      onOpen: (pdf) => void measure(pdf).catch(onError),
      onError,
    })
  }, [path, version, size])

  if (!opened) return <Loading />
  return (
    <>
      <div className="row pdf-tools">
        <span className="hint grow">
          Page {(page + 1).toLocaleString()} of {opened.pdf.numPages.toLocaleString()}
        </span>
        <IconButton
          label="Zoom out"
          icon={ZoomOut}
          size="small"
          isDisabled={zoom === 0}
          onPress={() => setZoom(zoom - 1)}
        />
        <span className="hint">{ZOOMS[zoom]! * 100}%</span>
        <IconButton
          label="Zoom in"
          icon={ZoomIn}
          size="small"
          isDisabled={zoom === ZOOMS.length - 1}
          onPress={() => setZoom(zoom + 1)}
        />
      </div>
      <Pages
        key={zoom}
        {...opened}
        width={Math.min(PAGE_WIDTH, innerWidth - MARGINS) * ZOOMS[zoom]!}
        first={page}
        onPage={setPage}
      />
    </>
  )
}
