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
  if (lean === 0) return undefined
  return lean > 0 ? 'utf-16le' : 'utf-16be'
}

function strictly(encoding: Unicode, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    return undefined
  }
}

function windows1252(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
    .toString('latin1')
    .replace(/[\u0080-\u009f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80))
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

/** `what` as the start of a sentence, whether or not the caller gave it an article. */
export function theFile(what: string): string {
  return `The ${what.replace(/^the /i, '')}`
}

/** A name as it stands in a message: quoted, on one line, and cut short if it is absurdly long. */
export function quoted(name: string): string {
  return JSON.stringify(name.length > 80 ? `${name.slice(0, 80)}…` : name)
}
