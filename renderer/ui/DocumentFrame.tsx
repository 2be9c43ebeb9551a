import './document-frame.css'
import { ChevronDown, ChevronUp, Printer } from 'lucide-react'
import {
  createContext,
  type ReactNode,
  use,
  useDeferredValue,
  useEffect,
  useEffectEvent,
  useRef,
  useState,
} from 'react'
import { onEvent } from '../lib/api.ts'
import { type Parts, useFind } from '../lib/find.ts'
import { Banner } from './Banner.tsx'
import { Button, IconButton } from './Button.tsx'
import { SearchField } from './Field.tsx'
import { type Printed, usePrint } from './Print.tsx'

/** What Find starts with: the text by which a search led here. */
export const Sought = createContext('')

interface Props {
  printed: Printed
  /** What is left out, said above the document and on paper. */
  note?: string
  /** False for what has no text. */
  canFind?: boolean
  parts?: Parts
  onSeek?: () => void
  tools?: ReactNode
  /** With an element of the role `document`, which scrolls. */
  children: ReactNode
}

/** Find and Print above a document. */
export function DocumentFrame({
  printed,
  note,
  canFind = true,
  parts,
  onSeek,
  tools,
  children,
}: Props): ReactNode {
  const [typed, setTyped] = useState(use(Sought))
  const [frame, field] = [useRef<HTMLDivElement>(null), useRef<HTMLInputElement>(null)]
  const sought = useDeferredValue(typed)
  const { total, current, step } = useFind(frame, sought, parts)
  const banner = note && <Banner>{note}</Banner>
  const { print, printing, portal } = usePrint(async () => {
    const made = await (typeof printed === 'function' ? printed() : printed)
    return (
      made && (
        <>
          {banner}
          {made}
        </>
      )
    )
  })
  const isSeeking = sought.trim() !== ''

  const seek = useEffectEvent(() => onSeek?.())
  useEffect(() => void (isSeeking && seek()), [isSeeking])
  // Help may lie over a preview.
  const isOnTop = (): boolean =>
    [...document.querySelectorAll('[role=dialog]')].at(-1)?.contains(frame.current) ?? false
  const select = useEffectEvent(() => isOnTop() && field.current?.select())
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const key = event.ctrlKey || event.metaKey ? `+${event.key.toLowerCase()}` : event.key
    if (!isOnTop()) return
    if (key === '+f') field.current?.select()
    else if (key === '+p') void print()
    else if (key === 'F3' || key === '+g' || (key === 'Enter' && event.target === field.current))
      step(event.shiftKey ? -1 : 1)
    else return
    event.preventDefault()
  })
  useEffect(() => {
    window.addEventListener('keydown', onKeyDown, true)
    const stop = onEvent('command', ({ command }) => command === 'find' && select())
    return () => (window.removeEventListener('keydown', onKeyDown, true), stop())
  }, [])

  const tally =
    total === undefined
      ? 'Reading…'
      : total === 0
        ? 'No matches'
        : `${(current + 1).toLocaleString()} of ${total.toLocaleString()}`
  return (
    <>
      <div className="row wrap document-tools">
        {canFind && (
          <>
            <SearchField label="Find" inputRef={field} maxLength={1000} value={typed} onChange={setTyped} />
            <IconButton
              label="Previous match"
              icon={ChevronUp}
              size="small"
              isDisabled={!total}
              onPress={() => step(-1)}
            />
            <IconButton
              label="Next match"
              icon={ChevronDown}
              size="small"
              isDisabled={!total}
              onPress={() => step(1)}
            />
          </>
        )}
        <span className="hint grow find-tally" role="status">
          {canFind && isSeeking && tally}
        </span>
        {tools}
        <Button size="small" icon={Printer} isPending={printing} onPress={print}>
          Print
        </Button>
      </div>
      {banner}
      <div ref={frame} className="document-frame fill">
        {children}
      </div>
      {portal}
    </>
  )
}

/** The element that scrolls. `part` is for Find. */
export function Scroller({
  className = '',
  part,
  children,
}: {
  className?: string
  part?: number
  children: ReactNode
}): ReactNode {
  return (
    <div
      className={`document-scroller fill ${className}`}
      role="document"
      aria-label="Contents"
      tabIndex={0}
      data-part={part}
    >
      {children}
    </div>
  )
}
