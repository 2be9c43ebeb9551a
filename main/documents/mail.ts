/** A mail in MIME, with its attachments. */
import PostalMime, { type Address, type Attachment } from 'postal-mime'
import type { Mail, RichText } from '../../shared/documents.ts'
import { fromLatin1 } from '../input/text.ts'
import { piecesOfHtml } from './html.ts'
import { pictureTypeOf, Unreadable } from './kinds.ts'

const OPTIONS = { forceRfc822Attachments: true, maxNestingDepth: 50, maxPartCount: 2000 }
const ENDING_OF: Partial<Record<string, string>> = {
  'message/rfc822': '.eml',
  'application/pdf': '.pdf',
  'text/calendar': '.ics',
  'text/plain': '.txt',
  'image/png': '.png',
  'image/jpeg': '.jpg',
}

export interface Attached {
  name: string
  bytes: Uint8Array
}

function spelt(addresses: (Address | undefined)[] = []): string {
  return addresses
    .flatMap((each) => each?.group ?? each ?? [])
    .map(({ name, address }) => (name && address ? `${name} <${address}>` : name || address))
    .join(', ')
}

function attached({ filename, mimeType, content }: Attachment, at: number): Attached {
  const name = filename?.split(/[\\/]/).at(-1)?.slice(-255).toWellFormed()
  const ending = name?.includes('.') ? '' : (ENDING_OF[mimeType] ?? '')
  return { name: (name || `Attachment ${at + 1}`) + ending, bytes: new Uint8Array(content as ArrayBuffer) }
}

/** Old Mac programs end a line with CR alone. */
function withLineFeeds(bytes: Uint8Array): Uint8Array {
  const [CR, LF] = [13, 10]
  return bytes.includes(LF) ? bytes : bytes.map((byte) => (byte === CR ? LF : byte))
}

export async function readMail(bytes: Uint8Array): Promise<{ mail: Mail; files: Attached[] }> {
  const email = await PostalMime.parse(withLineFeeds(bytes), OPTIONS)
  const fields: Mail['headers'] = [
    ['From', spelt([email.from])],
    ['To', spelt(email.to)],
    ['Cc', spelt(email.cc)],
    ['Bcc', spelt(email.bcc)],
    ['Date', email.headers.find(({ key }) => key === 'date')?.value ?? ''],
    ['Subject', email.subject ?? ''],
  ]
  const headers = fields.flatMap(([name, value]): Mail['headers'] =>
    value ? [[name, fromLatin1(value)]] : [],
  )
  if (headers.length === 0) throw new Unreadable('is not a mail')

  const pictures: RichText['pictures'] = []
  const inBody = new Map<Attachment, number>()
  const byId = new Map(
    email.attachments.map((each) => [`cid:${each.contentId?.replace(/^<|>$/g, '')}`, each]),
  )
  function pictureAt(source: string): number | undefined {
    const found = byId.get(source)
    if (!found || inBody.has(found)) return found && inBody.get(found)
    const { bytes } = attached(found, 0)
    const type = pictureTypeOf(bytes)
    if (type) inBody.set(found, pictures.push({ type, bytes }) - 1)
    return inBody.get(found)
  }
  const pieces = email.html ? piecesOfHtml(fromLatin1(email.html), pictureAt) : [fromLatin1(email.text ?? '')]
  const files = email.attachments
    .filter((each) => !inBody.has(each) || each.disposition === 'attachment')
    .map(attached)
  const attachments = files.map(({ name, bytes }) => ({ name, size: bytes.length }))
  return { mail: { headers, body: { pieces, pictures }, attachments }, files }
}
