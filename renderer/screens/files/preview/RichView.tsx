/** Word documents and mail. Only listed elements are made, and no address in a document is ever used. */
import { Paperclip } from 'lucide-react'
import { createElement, Fragment, type ReactNode, useMemo } from 'react'
import {
  BLOCK_TAGS,
  INLINE_TAGS,
  type Mail,
  type Piece,
  type RichText,
} from '../../../../shared/documents.ts'
import { formatBytes } from '../../../lib/format.ts'
import { Button } from '../../../ui/Button.tsx'
import { DocumentFrame, Scroller } from '../../../ui/DocumentFrame.tsx'
import { usePictureUrls } from './urls.ts'

const TAGS = new Set([...BLOCK_TAGS, ...INLINE_TAGS])
const MOST_SPANNED = 500

const span = (count?: number): number | undefined =>
  count && count > 1 ? Math.min(count, MOST_SPANNED) : undefined

function drawn(pieces: Piece[], urls: string[]): ReactNode[] {
  return pieces.map((piece, key) => {
    if (typeof piece === 'string') return piece
    if (!('tag' in piece)) {
      const url = urls[piece.picture ?? -1]
      return url ? (
        <img key={key} src={url} alt={piece.alt} draggable={false} />
      ) : (
        <span key={key} className="missing-picture" data-unsearched>
          Picture not shown{piece.alt && `: ${piece.alt}`}
        </span>
      )
    }
    const { tag, children, columns, rows, indent, align } = piece
    if (tag === 'br' || tag === 'hr') return createElement(tag, { key })
    const inner = drawn(children, urls)
    const style = { marginInlineStart: indent && `${indent}em`, textAlign: align }
    const props = { key, style, colSpan: span(columns), rowSpan: span(rows) }
    return createElement(
      TAGS.has(tag) ? tag : 'span',
      props,
      tag === 'table' ? <tbody>{inner}</tbody> : inner,
    )
  })
}

function useDrawn({ pieces, pictures }: RichText): ReactNode {
  const urlsOf = usePictureUrls()
  return useMemo(() => drawn(pieces, urlsOf(pictures)), [pieces, pictures, urlsOf])
}

function Paper({ note, children }: { note?: string; children: ReactNode }): ReactNode {
  const paper = <div className="prose">{children}</div>
  return (
    <DocumentFrame printed={paper} note={note}>
      <Scroller part={0}>{paper}</Scroller>
    </DocumentFrame>
  )
}

export function WordView(document: RichText & { note?: string }): ReactNode {
  return (
    <Paper note={document.note}>
      <div className="rich">{useDrawn(document)}</div>
    </Paper>
  )
}

export function MailView({
  headers,
  body,
  attachments,
  onOpen,
}: Mail & { onOpen: (place: number, name: string) => void }): ReactNode {
  return (
    <Paper>
      <dl className="mail-headers">
        {headers.map(([name, value]) => (
          <Fragment key={name}>
            <dt data-unsearched>{name}</dt>
            <dd>{name === 'Subject' ? <strong>{value}</strong> : value}</dd>
          </Fragment>
        ))}
      </dl>
      {attachments.length > 0 && (
        <div className="row wrap attachments" role="group" aria-label="Attachments">
          {attachments.map(({ name, size }, place) => (
            <Button key={place} size="small" icon={Paperclip} onPress={() => onOpen(place, name)}>
              <span className="truncate">{name}</span> <span className="hint">{formatBytes(size)}</span>
            </Button>
          ))}
        </div>
      )}
      <hr />
      <div className="rich mail-body">{useDrawn(body)}</div>
    </Paper>
  )
}
