import { useVirtualizer } from '@tanstack/react-virtual'
import { ZoomIn, ZoomOut } from 'lucide-react'
import type { PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs'
import {
  type ReactNode,
  type Ref,
  useEffect,
  useEffectEvent,
  useImperativeHandle,
  useRef,
  useState,
} from 'react'
import type { Viewable } from '../../../../shared/files.ts'
import { IconButton } from '../../../ui/Button.tsx'
import { DocumentFrame } from '../../../ui/DocumentFrame.tsx'
import { Loading } from '../../../ui/Layout.tsx'
import { openPdf, picturesOf, textsOf } from './pdf.ts'
import { PdfPage } from './PdfPage.tsx'
import { usePictureUrls } from './urls.ts'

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
  reveal,
}: Opened & {
  width: number
  first: number
  onPage: (index: number) => void
  reveal: Ref<(index: number) => void>
}): ReactNode {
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
  useImperativeHandle(reveal, () => (index) => {
    if (!pages.getVirtualItems().some((item) => item.index === index))
      pages.scrollToOffset(pages.getOffsetForIndex(index, 'start')![0])
  })
  return (
    <div ref={scroller} className="pdf-pages fill" role="document" aria-label="Contents" tabIndex={0}>
      <div style={{ width, height: pages.getTotalSize() }}>
        {pages.getVirtualItems().map(({ index, start }) => (
          <div
            key={index}
            ref={pages.measureElement}
            data-index={index}
            data-part={index}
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
  file: Viewable
  size: number
  onFailure: (reason?: string) => void
}

export function PdfView({ file, size, onFailure }: Props): ReactNode {
  const [opened, setOpened] = useState<Opened>()
  const [zoom, setZoom] = useState(ZOOMS.indexOf(1))
  const [page, setPage] = useState(0)
  const [texts, setTexts] = useState<string[]>()
  const [prepared, setPrepared] = useState<number>()
  const reveal = useRef<(index: number) => void>(null)
  const reading = useRef<Promise<void>>(null)
  const urlsOf = usePictureUrls()
  const id = JSON.stringify(file)
  const onError = useEffectEvent((error: unknown) =>
    onFailure(error instanceof Error && error.name === 'PasswordException' ? LOCKED : undefined),
  )
  useEffect(() => {
    const measure = async (pdf: PDFDocumentProxy): Promise<void> => {
      const { width, height } = (await pdf.getPage(1)).getViewport({ scale: 1 })
      setOpened({ pdf, shape: height / width })
    }
    return openPdf(JSON.parse(id) as Viewable, size, {
      onOpen: (pdf) => void measure(pdf).catch(onError),
      onError,
    })
  }, [id, size])

  if (!opened) return <Loading />
  const { pdf } = opened
  async function printed(): Promise<ReactNode> {
    const pictures = await picturesOf(pdf, setPrepared).finally(() => setPrepared(undefined))
    return (
      pictures && urlsOf(pictures).map((url) => <img key={url} className="printed-page" src={url} alt="" />)
    )
  }
  const tools = (
    <>
      <span className="hint">
        {prepared === undefined ? 'Page' : 'Preparing page'} {(prepared ?? page + 1).toLocaleString()} of{' '}
        {pdf.numPages.toLocaleString()}&ensp;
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
    </>
  )
  return (
    <DocumentFrame
      printed={printed}
      parts={{ texts, reveal: (index) => reveal.current?.(index) }}
      onSeek={() => (reading.current ??= textsOf(pdf).then(setTexts))}
      tools={tools}
    >
      <Pages
        reveal={reveal}
        key={zoom}
        {...opened}
        width={Math.min(PAGE_WIDTH, innerWidth - MARGINS) * ZOOMS[zoom]!}
        first={page}
        onPage={setPage}
      />
    </DocumentFrame>
  )
}
