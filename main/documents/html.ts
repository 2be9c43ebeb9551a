/** A mail's HTML, cut down to text and the few elements that only arrange it. No attribute but a cell's span is kept. */
import { Parser } from 'htmlparser2'
import { BLOCK_TAGS, INLINE_TAGS, type Part, type PictureAt, type Piece } from '../../shared/documents.ts'

const UNSEEN = new Set(
  'head iframe noembed noframes object script select style svg template title'.split(' '),
)
const SAME_AS = new Map(
  Object.entries({
    b: 'strong',
    i: 'em cite',
    s: 'del strike',
    u: 'a ins',
    td: 'th',
    h4: 'h5 h6',
    div: 'address article aside caption center dd dl dt figcaption figure footer form header main nav section',
  }).flatMap(([tag, others]) => others.split(' ').map((other) => [other, tag] as const)),
)
const MAX_DEPTH = 40

const span = (value = ''): number | undefined => (/^\d{1,3}$/.test(value) ? Number(value) || 1 : undefined)

/** `pictureAt` finds a picture that the mail itself carries. */
export function piecesOfHtml(html: string, pictureAt: (source: string) => number | undefined): Piece[] {
  const top: Part = { tag: 'div', children: [] }
  /** For each open element, the part that takes what is inside it. */
  const open: { part: Part; depth: number; isSeen: boolean; isExact: boolean }[] = [
    { part: top, depth: 0, isSeen: true, isExact: false },
  ]
  const parser = new Parser({
    onopentag(name, { src = '', alt = '', colspan, rowspan }) {
      const outer = open.at(-1)!
      const tag = SAME_AS.get(name) ?? name
      const isSeen = name === 'body' || (outer.isSeen && !UNSEEN.has(name))
      const isKept =
        isSeen && outer.depth < MAX_DEPTH && (BLOCK_TAGS.includes(tag) || INLINE_TAGS.includes(tag))
      const spans = tag === 'td' && { columns: span(colspan), rows: span(rowspan) }
      const part: Part = isKept ? { tag, children: [], ...spans } : outer.part
      if (isKept) outer.part.children.push(part)
      if (isSeen && name === 'img')
        outer.part.children.push({ alt, picture: pictureAt(src) } satisfies PictureAt)
      open.push({
        part,
        depth: outer.depth + Number(isKept),
        isSeen,
        isExact: outer.isExact || name === 'pre',
      })
    },
    ontext(text) {
      const { part, isSeen, isExact } = open.at(-1)!
      if (!isSeen) return
      const last = part.children.at(-1)
      const startsLine =
        last === undefined
          ? !INLINE_TAGS.includes(part.tag)
          : typeof last === 'object' && 'tag' in last && !INLINE_TAGS.includes(last.tag)
      const shown = isExact ? text : text.replace(/[ \t\r\n]+/g, ' ')
      if (isExact || !startsLine || shown !== ' ')
        part.children.push(startsLine && !isExact ? shown.replace(/^ /, '') : shown)
    },
    onclosetag: () => void (open.length > 1 && open.pop()),
  })
  parser.end(html)
  return top.children
}
