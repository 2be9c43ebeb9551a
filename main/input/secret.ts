import { KeygroveError } from '../../shared/errors.ts'
import { readInput } from './read.ts'
import { decodeText, theFile } from './text.ts'

export const MAX_SECRET_BYTES = 16 * 1024

/** Only line endings around the text are dropped: a space may be part of a chosen passphrase. */
export function parseSecret(bytes: Uint8Array, what: string): string {
  const lines = decodeText(bytes, what).split('\n')
  const isText = (line: string): boolean => line.trim() !== ''
  const first = lines.findIndex(isText)
  if (first < 0) throw new KeygroveError('bad-input', `${theFile(what)} is empty; check that it was saved.`)
  return lines.slice(first, lines.findLastIndex(isText) + 1).join('\n')
}

/** Reads a passphrase or a recovery phrase. No error quotes the file's contents. */
export function readSecretFile(path: string, what: string): string {
  return parseSecret(readInput(path, what, MAX_SECRET_BYTES), `${what} ${path}`)
}
