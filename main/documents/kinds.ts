/** Which files are read as documents, and within what limits. */
import { extensionOf } from '../../shared/paths.ts'

export type DocumentKind = 'word' | 'workbook' | 'delimited' | 'mail' | 'pdf' | 'zip'

const ENDINGS: Record<DocumentKind, string[]> = {
  word: ['.docx', '.docm', '.dotx'],
  workbook: ['.xlsx', '.xlsm', '.xltx'],
  delimited: ['.csv', '.tsv'],
  mail: ['.eml'],
  pdf: ['.pdf'],
  zip: ['.zip'],
}

export function documentKindOf(name: string): DocumentKind | undefined {
  const ending = extensionOf(name)
  return (Object.keys(ENDINGS) as DocumentKind[]).find((kind) => ENDINGS[kind].includes(ending))
}

export const MAX_DOCUMENT_BYTES = 100_000_000
/** Of a file that is read as plain text or CSV, and of the text that any document gives. */
export const MAX_TEXT_BYTES = 16 * 1024 * 1024

/** Why a document cannot be read. The message completes "The file ...". */
export class Unreadable extends Error {
  readonly isOverLimit: boolean

  constructor(message: string, isOverLimit = false) {
    super(message)
    this.isOverLimit = isOverLimit
  }
}

export const malformed = (): Unreadable => new Unreadable('is damaged, or is not what its name says')

export const overLimit = (message: string): Unreadable => new Unreadable(message, true)

const PICTURE_STARTS: [string, RegExp][] = [
  ['image/png', /^\x89PNG/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8/],
  ['image/webp', /^RIFF[^]{4}WEBP/],
]

/** By its first bytes, and never by what the document claims. */
export function pictureTypeOf(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 12))
  return PICTURE_STARTS.find(([, pattern]) => pattern.test(start))?.[0]
}
