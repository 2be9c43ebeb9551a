/** A Word document's text, structure and pictures. Tracked changes count as accepted. */
import { zipSync } from 'fflate'
import mammoth from 'mammoth'
import { type Part, type PictureAt, type Piece, type RichText } from '../../shared/documents.ts'
import { overLimit, pictureTypeOf } from './kinds.ts'
import { isXmlPart, unzipParts, walkXml } from './office-parts.ts'
import { paragraphNumbers } from './word-numbers.ts'

const MIB = 1024 * 1024
/** The library holds a part's XML as a tree, which takes some fifty times its size. */
const MAX_XML_BYTES = 16 * MIB
const MAX_PICTURE_BYTES = 128 * MIB
const TWIPS_PER_INDENT = 360
const MOST_INDENTS = 10
const NO_DOCUMENT = { type: 'document', children: [], comments: [] }

/** Any element of mammoth's tree, with the members that are used here. */
interface Element {
  type: string
  children?: Element[]
  body?: Element[]
  value?: string
  styleName?: string | null
  alignment?: string | null
  indent?: { start: string | null }
  isBold?: boolean
  isItalic?: boolean
  isUnderline?: boolean
  isStrikethrough?: boolean
  verticalAlignment?: string
  checked?: boolean
  breakType?: string
  colSpan?: number
  rowSpan?: number
  altText?: string
  authorName?: string
  readAsArrayBuffer?(): Promise<ArrayBuffer>
}

interface Tree extends Element {
  notes: { resolve(reference: Element): Element | null }
  comments: Element[]
}

const part = (tag: string, ...children: Piece[]): Part => ({ tag, children })

/** The library gets a zip made of the parts that were counted, so it can unpack no more than those. */
async function treeOf(parts: Map<string, Uint8Array>): Promise<Tree> {
  const zip = zipSync(Object.fromEntries(parts), { level: 0 })
  let tree: Tree | undefined
  // Its build for Node reads the first of these, and that for browsers the second.
  await mammoth.convertToHtml({ buffer: zip, arrayBuffer: zip } as never, {
    includeEmbeddedStyleMap: false,
    includeDefaultStyleMap: false,
    externalFileAccess: false,
    transformDocument: (read: Tree) => ((tree = read), NO_DOCUMENT),
  })
  return tree!
}

/** The distinct lines of the pages' headers or footers, which the library leaves out. */
function marginLines(parts: Map<string, Uint8Array>, kind: 'header' | 'footer'): Piece[] {
  const lines = new Set<string>()
  let line = ''
  for (const [name, bytes] of parts) {
    if (!name.startsWith(`word/${kind}`)) continue
    walkXml(bytes, {
      close(tag, text) {
        line += tag === 't' ? text : tag === 'tab' ? ' ' : ''
        if (tag === 'p' && line.trim()) lines.add(line.trim())
        if (tag === 'p') line = ''
      },
    })
  }
  return [...lines].map((text) => part('p', text))
}

function styled(run: Element, pieces: Piece[]): Piece[] {
  const { isBold: b, isItalic: i, isUnderline: u, isStrikethrough: s, verticalAlignment } = run
  const tags = {
    b,
    i,
    u,
    s,
    sup: verticalAlignment === 'superscript',
    sub: verticalAlignment === 'subscript',
  }
  return Object.entries(tags).reduce(
    (inner, [tag, isOn]) => (isOn ? [{ tag, children: inner }] : inner),
    pieces,
  )
}

class Conversion {
  readonly pictures: [PictureAt, Element][] = []
  readonly notes = new Map<Element, number>()
  readonly #tree: Tree
  readonly #numberOf: ReturnType<typeof paragraphNumbers>

  constructor(tree: Tree, numberOf: ReturnType<typeof paragraphNumbers>) {
    this.#tree = tree
    this.#numberOf = numberOf
  }

  all(elements: Element[] = []): Piece[] {
    return elements.flatMap((element) => this.#one(element))
  }

  #paragraph({ children, styleName, alignment, indent }: Element): Part {
    const pieces = this.all(children)
    const numbered = this.#numberOf((children ?? []).map(ownText).join(''))
    const heading = /^title$/i.test(styleName ?? '')
      ? 1
      : Number(/^heading (\d)$/i.exec(styleName ?? '')?.[1])
    const steps = numbered ? numbered.level * 2 : Math.round(Number(indent?.start ?? 0) / TWIPS_PER_INDENT)
    return {
      tag: heading ? `h${Math.min(heading, 4)}` : 'p',
      children: numbered ? [`${numbered.label}\u2002`, ...pieces] : pieces,
      ...(steps > 0 && !heading && { indent: Math.min(steps, MOST_INDENTS) }),
      ...(alignment === 'center' && { align: 'center' }),
      ...((alignment === 'right' || alignment === 'end') && { align: 'right' }),
    }
  }

  #one(element: Element): Piece | Piece[] {
    const { type, children, colSpan: columns, rowSpan: rows } = element
    switch (type) {
      case 'paragraph':
        return this.#paragraph(element)
      case 'run':
        return styled(element, this.all(children))
      case 'text':
        return element.value!
      case 'tab':
        return '\t'
      case 'checkbox':
        return element.checked ? '☒' : '☐'
      case 'break':
        return part('br')
      case 'table':
      case 'tableRow':
        return { tag: type === 'table' ? 'table' : 'tr', children: this.all(children) }
      case 'tableCell':
        return { tag: 'td', children: this.all(children), columns, rows }
      case 'image':
        return this.pictures[this.pictures.push([{ alt: element.altText ?? '' }, element]) - 1]![0]
      case 'noteReference': {
        const note = this.#tree.notes.resolve(element)
        if (note && !this.notes.has(note)) this.notes.set(note, this.notes.size + 1)
        return note ? part('sup', String(this.notes.get(note))) : []
      }
      default:
        return this.all(children)
    }
  }
}

function ownText({ value = '', children = [] }: Element): string {
  return value + children.map(ownText).join('')
}

/** Puts `lead` before the text of a note's first paragraph. */
function led(lead: Piece, pieces: Piece[]): Piece[] {
  const [first] = pieces
  if (typeof first === 'object' && 'tag' in first) first.children.unshift(lead, ' ')
  return pieces
}

export async function readWord(
  bytes: Uint8Array,
  withPictures: boolean,
): Promise<RichText & { note?: string }> {
  const parts = unzipParts(bytes, isXmlPart, MAX_XML_BYTES)
  const main = [...parts].find(([name]) => /^word\/document\d*\.xml$/i.test(name))?.[1]
  if (!main) throw new Error('no document')
  // An entity's definition may expand without bound, and Word writes none.
  if (
    [...parts.values()].some((xml) =>
      /<!(DOCTYPE|ENTITY)/.test(String.fromCharCode(...xml.subarray(0, 2000))),
    )
  )
    throw new Error('a document type')
  const media = withPictures
    ? unzipParts(bytes, (name) => /\.(png|jpe?g|gif|webp)$/i.test(name), MAX_PICTURE_BYTES)
    : []
  const tree = await treeOf(new Map([...parts, ...media]))

  const conversion = new Conversion(tree, paragraphNumbers(parts, main))
  const body = conversion.all(tree.children)
  const notes = [...conversion.notes].flatMap(([note, number]) =>
    led(part('sup', String(number)), conversion.all(note.body)),
  )
  const comments = tree.comments.flatMap(({ authorName, body }) =>
    led(part('b', authorName ? `Comment by ${authorName}:` : 'Comment:'), conversion.all(body)),
  )
  const sections = [marginLines(parts, 'header'), body, notes, comments, marginLines(parts, 'footer')]
  const pieces = sections
    .filter((section) => section.length > 0)
    .flatMap((section, at) => (at > 0 ? [part('hr'), ...section] : section))

  const pictures: RichText['pictures'] = []
  let pictureBytes = 0
  for (const [place, image] of withPictures ? conversion.pictures : []) {
    const data = new Uint8Array(await readPicture(image))
    const type = pictureTypeOf(data)
    if (!type) continue
    place.picture = pictures.push({ type, bytes: data }) - 1
    pictureBytes += data.length
    // One picture may be named any number of times.
    if (pictureBytes > MAX_PICTURE_BYTES) throw overLimit('holds more than 128 MiB of pictures')
  }
  let isTracked = false
  walkXml(main, { open: (name) => void (isTracked ||= ['ins', 'del', 'moveTo'].includes(name)) })
  return {
    pieces,
    pictures,
    ...(isTracked ? { note: 'This document has tracked changes. It is shown as if all were accepted.' } : {}),
  }
}

/** Empty for one that is linked, or of a kind that was not unpacked. */
async function readPicture(image: Element): Promise<ArrayBuffer> {
  try {
    return await image.readAsArrayBuffer!()
  } catch {
    return new ArrayBuffer(0)
  }
}
