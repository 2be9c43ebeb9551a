/** A bundle as text that survives mail and editors: Base64 with a checksum, between two marker lines. */
import { textView } from '#primitives'
import { KeygroveError } from '../../shared/errors.ts'
import { areEqual, concat, sha256 } from './bytes.ts'

const CHECKSUM_BYTES = 8
const BEGIN = /BEGIN[\s>]+KEYGROVE[\s>]+BUNDLE/i
/** Word processors turn hyphens into dashes. */
const END = /[-\u2010-\u2015][\s>]*END[\s>]+KEYGROVE[\s>]+BUNDLE/i

export function armour(bytes: Uint8Array): string {
  const checked = concat(bytes, sha256(bytes).subarray(0, CHECKSUM_BYTES))
  const body = btoa(textView(checked).latin1(0, checked.length))
  const lines = body.replace(/=+$/, '').match(/.{1,64}/g) ?? []
  return ['-----BEGIN KEYGROVE BUNDLE-----', ...lines, '-----END KEYGROVE BUNDLE-----', ''].join('\n')
}

export function isArmoured(text: string): boolean {
  return BEGIN.test(text)
}

/**
 * Text around the markers is ignored, and so is anything between them that is not Base64, such as `>`.
 * The body follows the last opening marker before the first closing one, since a mail may mention a marker.
 */
export function dearmour(text: string): Uint8Array {
  const end = END.exec(text)
  if (!end && !BEGIN.test(text)) {
    throw new KeygroveError(
      'bad-input',
      'This file is not a Keygrove bundle; choose the .kgbundle file that the owner gave you.',
    )
  }
  const body = text
    .slice(0, end?.index)
    .split(BEGIN)
    .at(-1)!
    .replace(/[^A-Za-z0-9+/]+/g, '')
  // A lone last character holds no whole byte, and `atob` refuses it.
  const binary = atob(body.length % 4 === 1 ? body.slice(0, -1) : body)
  const decoded = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at))
  const bytes = decoded.subarray(0, -CHECKSUM_BYTES)
  if (!areEqual(sha256(bytes).subarray(0, CHECKSUM_BYTES), decoded.subarray(-CHECKSUM_BYTES))) {
    throw new KeygroveError(
      'damaged',
      'This bundle was damaged in transit: characters were lost or changed, so ask the owner to send it again as a file.',
    )
  }
  return bytes
}
