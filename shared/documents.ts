/** A document as it is shown: plain data, with no markup, link target or address of a picture. */

/** Elements that stand on lines of their own, and those that run in a line. None has a behaviour. */
export const BLOCK_TAGS = 'blockquote br div h1 h2 h3 h4 hr li ol p pre table td tr ul'.split(' ')
export const INLINE_TAGS = 'b i s sub sup u'.split(' ')

export interface Part {
  /** One of the tags above. */
  tag: string
  children: Piece[]
  columns?: number
  rows?: number
  /** In steps. */
  indent?: number
  align?: 'center' | 'right'
}

/** `picture` is its place among the document's pictures, and absent for one that is not shown. */
export interface PictureAt {
  alt: string
  picture?: number
}

export type Piece = string | Part | PictureAt

export interface RichText {
  pieces: Piece[]
  pictures: { type: string; bytes: Uint8Array }[]
}

export interface SheetShown {
  /** Empty for CSV. */
  name: string
  hidden: boolean
  /** Only those that hold something. `cells` may have holes. */
  rows: { number: number; cells: (string | undefined)[] }[]
}

export interface Mail {
  /** Such as From and Subject. */
  headers: [name: string, value: string][]
  body: RichText
  attachments: { name: string; size: number }[]
}

/** A `note` says what is left out. */
export type ShownDocument = { note?: string } & (
  | ({ kind: 'word' } & RichText)
  | { kind: 'sheets'; sheets: SheetShown[] }
  | ({ kind: 'mail' } & Mail)
  | { kind: 'zip'; files: { path: string; size: number; mtimeMs: number }[] }
)

export function textOfPieces(pieces: readonly Piece[]): string {
  let text = ''
  for (const piece of pieces) {
    if (typeof piece === 'string') text += piece
    else if ('tag' in piece) {
      const edge = INLINE_TAGS.includes(piece.tag) ? '' : '\n'
      text += edge + textOfPieces(piece.children) + edge
    }
  }
  return text
}

export function textOfRows(rows: SheetShown['rows']): string {
  return rows.map(({ cells }) => cells.join('\t')).join('\n')
}

type PdfText = ReadableStream<{ items: { str?: string; hasEOL?: boolean }[] }>

/** From PDF.js's `streamTextContent`. Its `getTextContent` iterates over the stream, which Safari cannot do. */
export async function textOfPdfPage(content: PdfText): Promise<string> {
  const reader = content.getReader()
  let text = ''
  for (let next; !(next = await reader.read()).done;)
    for (const { str = '', hasEOL } of next.value.items) text += hasEOL ? `${str}\n` : str
  return text
}
