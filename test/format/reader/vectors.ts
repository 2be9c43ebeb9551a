/** "Vectors and fixtures" of docs/format.md. */
import { sha256 } from '@noble/hashes/sha2.js'
import { keysOfPhrase, openBundle, passphraseKey, PRFS, unseal } from './keys.ts'
import { hex, Refusal, unhex } from './notation.ts'
import {
  objectKey,
  openObject,
  paddedLength,
  parseHead,
  parsePage,
  parseRoot,
  unframe,
} from './structures.ts'

const KINDS = {
  prf: ({ prf, key, tag }) => hex(PRFS[prf](unhex(key), unhex(tag))),
  phrase: ({ words }) => keysOfPhrase(words),
  passphrase: ({ passphrase, salt, ...cost }) =>
    hex(passphraseKey(passphrase, { ...cost, salt: unhex(salt) })),
  padding: ({ length }) => paddedLength(length),
  seal: ({ key, identity, sealed }) => hex(unseal(unhex(key), unhex(identity), unhex(sealed))),
  object({ k, vaultId, kind, id, bytes }) {
    const plaintext = openObject(unhex(bytes), id, (salt) => objectKey(unhex(k), salt, vaultId, kind))
    return { length: plaintext.length, sha256: hex(sha256(plaintext)) }
  },
  record: ({ plaintext }) => hex(unframe(unhex(plaintext))),
  bundle: ({ file, passphrase }) => openBundle(unhex(file), passphrase, 1),
  root: ({ bytes }) => parseRoot(unhex(bytes), 1),
  head: ({ bytes }) => parseHead(unhex(bytes)),
  page: ({ bytes }) => parsePage(unhex(bytes)),
}

export function readerOutcome({ kind, input }) {
  try {
    return KINDS[kind](input)
  } catch (error) {
    if (error instanceof Refusal) return { error: error.code }
    throw error
  }
}
