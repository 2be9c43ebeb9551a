import { KeygroveError } from '../../shared/errors.ts'
import { readInput } from './read.ts'
import { decodeText, isDoubtfulEncoding, theFile } from './text.ts'

export const MAX_SECRET_BYTES = 16 * 1024

/** Editors add line endings around the text, and `echo` on Windows a space. */
export function parseSecret(bytes: Uint8Array, what: string): string {
  const secret = decodeText(bytes, what).trim()
  if (secret !== '') return secret
  throw new KeygroveError('bad-input', `${theFile(what)} is empty; check that it was saved.`)
}

/** Reads a passphrase or a recovery phrase. No error quotes the file's contents. */
export function readSecretFile(path: string, what: string, isNew = false): string {
  const bytes = readInput(path, what, MAX_SECRET_BYTES)
  const secret = parseSecret(bytes, `${what} ${path}`)
  // Misread now, the same words would be wrong later, typed or from another file.
  if (!isNew || !isDoubtfulEncoding(bytes)) return secret
  throw new KeygroveError(
    'bad-input',
    `${theFile(what)} ${path} is in an encoding that cannot be told for sure; save it as UTF-8.`,
  )
}
