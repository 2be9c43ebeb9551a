import './help.css'
import { ArrowLeft } from 'lucide-react'
import Markdown from 'markdown-to-jsx/react'
import { createContext, type ReactNode, use, useEffect, useMemo, useRef, useState } from 'react'
import { Button } from '../../ui/Button.tsx'
import { Dialog } from '../../ui/Dialog.tsx'
import { DocumentFrame, Scroller } from '../../ui/DocumentFrame.tsx'

/** Both by their paths in `docs/`. The first page is where Help opens. */
export interface Manual {
  pages: Record<string, string>
  pictures: Record<string, string>
}

interface Stop {
  page: string
  heading?: string
}

const Reading = createContext<Manual & { page: string; go(stop: Stop): void }>(null!)

/** One that leads out of the manual is only text, since the app opens nothing else. */
function Link({ href = '', children }: { href?: string; children: ReactNode }): ReactNode {
  const { pages, page: here, go } = use(Reading)
  const [file, heading] = href.split('#')
  const page = file || here
  if (!(page in pages)) return children
  return (
    <a href={`#${heading ?? ''}`} onClick={(event) => (event.preventDefault(), go({ page, heading }))}>
      {children}
    </a>
  )
}

function Picture({ src = '', alt }: { src?: string; alt?: string }): ReactNode {
  const url = use(Reading).pictures[src]
  return url && <img src={url} alt={alt} draggable={false} />
}

/** As a code host makes it, so that the same links work there. */
const slugify = (heading: string): string =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} -]/gu, '')
    .replaceAll(' ', '-')
const OPTIONS = { disableParsingRawHTML: true, wrapper: null, slugify, overrides: { a: Link, img: Picture } }

export function HelpDialog({ pages, pictures, onClose }: Manual & { onClose: () => void }): ReactNode {
  const [stops, setStops] = useState<Stop[]>([{ page: Object.keys(pages)[0]! }])
  const stop = stops.at(-1)!
  const frame = useRef<HTMLDivElement>(null)
  useEffect(() => {
    const wanted = stop.heading ? `[id="${CSS.escape(stop.heading)}"]` : '.prose'
    frame.current?.querySelector(wanted)?.scrollIntoView()
  }, [stop])
  const text = pages[stop.page]!
  const paper = useMemo(
    () => (
      <div className="prose help">
        <Markdown options={OPTIONS}>{text}</Markdown>
      </div>
    ),
    [text],
  )
  const back = stops.length > 1 && (
    <Button variant="quiet" size="small" icon={ArrowLeft} onPress={() => setStops(stops.slice(0, -1))}>
      Back
    </Button>
  )
  return (
    <Dialog title="Help" size="full" onClose={onClose}>
      <Reading value={{ pages, pictures, page: stop.page, go: (next) => setStops([...stops, next]) }}>
        <div ref={frame} className="framed fill">
          <DocumentFrame printed={paper} tools={back}>
            <Scroller part={0}>{paper}</Scroller>
          </DocumentFrame>
        </div>
      </Reading>
    </Dialog>
  )
}
