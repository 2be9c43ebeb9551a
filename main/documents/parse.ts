/**
 * What a parser's thread does. A document is untrusted, so it is read in a thread that has no key and can be
 * ended, and only plain data comes back. Each kind's library is loaded when it is first needed.
 */
import { type ShownDocument, textOfPieces, textOfRows } from '../../shared/documents.ts'
import { fold } from '../../shared/matching.ts'
import { documentKindOf, malformed, MAX_TEXT_BYTES, overLimit, pictureTypeOf, Unreadable } from './kinds.ts'
import type { Attached } from './mail.ts'
import { asText, ONLY_START, plainText, type Words } from './text.ts'

/** Of mails attached to mails. */
const MAX_NESTING = 5
/** More would stall the window that draws them. */
const MAX_PIECES = 300_000
const MAX_SHOWN_CELLS = 500_000

export interface Answers {
  show: ShownDocument
  attachments: Attached[]
  words: Words & { folded: string }
}

export interface ParseRequest<Want extends keyof Answers = keyof Answers> extends Attached {
  want: Want
  /** The bytes are only the start of a text file. */
  truncated?: boolean
}

/** `refusal` completes "The file ...". */
export type ParseReply = { answer: Answers[keyof Answers] } | { refusal: string; isOverLimit: boolean }

const readMail = async (bytes: Uint8Array) => (await import('./mail.ts')).readMail(bytes)

async function documentOf(
  { name, bytes, truncated = false }: Omit<ParseRequest, 'want'>,
  isShown: boolean,
): Promise<ShownDocument> {
  const kind = documentKindOf(name)
  if (kind === 'word') return { kind, ...(await (await import('./word.ts')).readWord(bytes, isShown)) }
  if (kind === 'mail') return { kind, ...(await readMail(bytes)).mail }
  if (kind === 'workbook') {
    const sheets = (await import('./workbook.ts')).readWorkbook(bytes, 'show')
    const shown = sheets.map(({ name = '', hidden = false, rows }) => ({
      name,
      hidden,
      rows: rows.map(({ number, cells }) => ({ number, cells })),
    }))
    return { kind: 'sheets', sheets: shown }
  }
  const text = asText(bytes, truncated)
  if (text === null) throw new Error('not text')
  return { kind: 'sheets', sheets: [(await import('./delimited.ts')).readDelimited(text, truncated)] }
}

function countPieces(pieces: Parameters<typeof textOfPieces>[0]): number {
  return pieces.reduce(
    (count, piece) =>
      count + (typeof piece === 'object' && 'tag' in piece ? 1 + countPieces(piece.children) : 1),
    0,
  )
}

async function show(request: ParseRequest): Promise<ShownDocument> {
  const shown = await documentOf(request, true)
  const pieces = shown.kind === 'word' ? shown.pieces : shown.kind === 'mail' ? shown.body.pieces : []
  if (countPieces(pieces) > MAX_PIECES || textOfPieces(pieces).length > MAX_TEXT_BYTES / 4)
    throw overLimit('is too long to show')
  if (shown.kind !== 'sheets') return shown
  let isCut = request.truncated
  for (const sheet of shown.sheets) {
    let room = MAX_SHOWN_CELLS / shown.sheets.length
    const end = sheet.rows.findIndex(({ cells }) => (room -= cells.length) < 0)
    if (end >= 0) [isCut, sheet.rows] = [true, sheet.rows.slice(0, end)]
  }
  return isCut ? { ...shown, note: 'Only the first rows of this large table are shown.' } : shown
}

const refusalOf = (error: unknown): Unreadable => (error instanceof Unreadable ? error : malformed())

async function mailWords(bytes: Uint8Array, depth: number): Promise<Words> {
  if (depth > MAX_NESTING) throw overLimit('holds too many mails inside each other')
  const { mail, files } = await readMail(bytes)
  const words: Words = {
    text: [...mail.headers.map(([, value]) => value), textOfPieces(mail.body.pieces)].join('\n'),
  }
  for (const file of files) {
    words.text += `\n${file.name}\n`
    if (pictureTypeOf(file.bytes) || words.text.length > MAX_TEXT_BYTES) continue
    const { text, gap } = await wordsOf(file, depth + 1).catch((error: unknown) => ({
      text: '',
      gap: refusalOf(error).message,
    }))
    words.text += text
    if (gap) words.gap ??= `has an attachment that ${gap.replace(/^has an attachment that /, '')}`
  }
  return words
}

async function wordsOf(file: Omit<ParseRequest, 'want'>, depth = 0): Promise<Words> {
  const kind = documentKindOf(file.name)
  if (kind === 'pdf') return (await import('./pdf.ts')).pdfText(file.bytes)
  if (kind === 'mail') return mailWords(file.bytes, depth)
  if (kind !== 'word' && kind !== 'workbook') return plainText(file.name, file.bytes, file.truncated)
  const shown = await documentOf(file, false)
  if (shown.kind === 'word') return { text: textOfPieces(shown.pieces) }
  const sheets = shown.kind === 'sheets' ? shown.sheets : []
  return { text: sheets.map(({ name, rows }) => `${name}\n${textOfRows(rows)}`).join('\n') }
}

async function words(request: ParseRequest): Promise<Answers['words']> {
  const whole = await wordsOf(request)
  const found =
    whole.text.length > MAX_TEXT_BYTES
      ? { text: whole.text.slice(0, MAX_TEXT_BYTES), gap: ONLY_START }
      : whole
  return { ...found, folded: fold(found.text) }
}

export async function parseDocument(request: ParseRequest): Promise<ParseReply> {
  try {
    if (request.want === 'attachments') return { answer: (await readMail(request.bytes)).files }
    return { answer: await (request.want === 'show' ? show(request) : words(request)) }
  } catch (error) {
    // A library's own message may quote the document.
    const { message: refusal, isOverLimit } = refusalOf(error)
    return { refusal, isOverLimit }
  }
}
