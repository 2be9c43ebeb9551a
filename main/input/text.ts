import { isUtf8, textView } from '#primitives'
import { KeygroveError } from '../../shared/errors.ts'

/** Bytes 0x80 to 0x9F. Several Node releases decode Windows-1252 as Latin-1, which differs only here. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ'

type Unicode = 'utf-8' | 'utf-16le' | 'utf-16be'

/** The encoding that a byte-order mark declares, or that the zero bytes of unmarked UTF-16 betray. */
function declaredEncoding(bytes: Uint8Array): Unicode | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8'
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const head = bytes.subarray(0, 4096)
  let lean = 0
  head.forEach((byte, at) => {
    if (byte === 0) lean += at % 2 === 1 ? 1 : -1
  })
  // A stray zero in text that otherwise reads well is no sign of UTF-16.
  const isStray =
    Math.abs(lean) * 8 < head.length && !/[\x01-\x08\x0e-\x1f]/.test(latin1(head)) && isUtf8(bytes)
  if (lean === 0 || isStray) return undefined
  return lean > 0 ? 'utf-16le' : 'utf-16be'
}

function strictly(encoding: Unicode, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    return undefined
  }
}

function latin1(bytes: Uint8Array): string {
  return textView(bytes).latin1(0, bytes.length)
}

export function windows1252(bytes: Uint8Array): string {
  return fromLatin1(latin1(bytes))
}

/** Mends Windows-1252 that was decoded as Latin-1. */
export function fromLatin1(text: string): string {
  return text.replace(/[\u0080-\u009f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80))
}

/**
 * Decodes a text file as editors and spreadsheets save it, with LF line endings.
 * `what` names the file in errors, such as "policy file".
 */
export function decodeText(bytes: Uint8Array, what: string): string {
  const encoding = declaredEncoding(bytes)
  const text = encoding ? strictly(encoding, bytes) : (strictly('utf-8', bytes) ?? windows1252(bytes))
  if (text === undefined || text.includes('\0')) {
    throw new KeygroveError(
      'bad-input',
      `${theFile(what)} is not readable text; check that it is the right file, and save it as UTF-8.`,
    )
  }
  return text.replace(/^\ufeff+/, '').replace(/\r\r\n|\r\n?/g, '\n')
}

/**
 * Windows-1252 is a guess, and a wrong one would garble names in silence. These betray it: a byte that
 * it lacks, a character of UTF-8, or a whole word of bytes above ASCII.
 */
const NOT_WINDOWS_1252 = /[\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|\xe2\x80|[\x80-\xff]{4}/

/** `decodeText` for a file whose names are stored, and so must come out exactly. */
export function decodeNames(bytes: Uint8Array, what: string): string {
  const text = decodeText(bytes, what)
  if (declaredEncoding(bytes) || isUtf8(bytes)) return text
  const raw = latin1(bytes)
  const found = NOT_WINDOWS_1252.exec(raw)
  if (!found) return text
  const line = raw.slice(0, found.index).split(/\r\n|[\r\n]/).length
  throw new KeygroveError(
    'bad-input',
    `${theFile(what)} mixes encodings or uses an unknown one, as line ${line} shows; save it as UTF-8.`,
  )
}

/** Whether the text is not Unicode, and Windows-1252 is a poor guess. It judges short text, so it is stricter than `decodeNames`. */
export function isDoubtfulEncoding(bytes: Uint8Array): boolean {
  if (declaredEncoding(bytes) || isUtf8(bytes)) return false
  const raw = latin1(bytes)
  return (
    NOT_WINDOWS_1252.test(raw) ||
    /[\x80-\xff]{3}|(?<![a-z])[\x80-\xff]{2}(?![a-z])|[\xb3\xb9\xbe][a-z]/i.test(raw) ||
    !/[a-z]/i.test(raw)
  )
}

/** `what` as the start of a sentence, whether or not the caller gave it an article. */
export function theFile(what: string): string {
  return `The ${what.replace(/^the /i, '')}`
}

/** A name as it stands in a message: quoted, on one line, and cut short if it is absurdly long. */
export function quoted(name: string): string {
  return JSON.stringify(name.length > 80 ? `${name.slice(0, 80)}…` : name)
}
