/** "Vectors and fixtures" of docs/format.md. */
import { sha256 } from '@noble/hashes/sha2.js'
import { originOf, parseHead, parsePage, parseVersions } from './catalog.ts'
import { keysOfPhrase, openBundle, passphraseKey, PRFS, unseal } from './keys.ts'
import { hex, Refusal, unhex } from './notation.ts'
import { openRenewal, openReply, slotOf } from './personal.ts'
import { objectKey, openObject, paddedLength, parseRoot, unframe } from './structures.ts'

const summary = (bytes: Uint8Array) => ({ length: bytes.length, sha256: hex(sha256(bytes)) })

const KINDS = {
  prf: ({ prf, key, tag }) => hex(PRFS[prf](unhex(key), unhex(tag))),
  phrase({ words }) {
    const { vaultId, publicKey, stateKey } = keysOfPhrase(words)
    return { vaultId, publicKey, stateKey }
  },
  derived({ words, passphraseId }) {
    const { historyKey, originKey, personalKey } = keysOfPhrase(words)
    return {
      historyKey,
      originKey,
      personalKey: personalKey(passphraseId),
      slot: slotOf(personalKey(passphraseId)),
    }
  },
  origin: ({ originKey, folder, name }) => originOf(originKey, folder, name),
  passphrase: ({ passphrase, salt, ...cost }) =>
    hex(passphraseKey(passphrase, { ...cost, salt: unhex(salt) })),
  padding: ({ length }) => paddedLength(length),
  seal: ({ key, identity, sealed }) => hex(unseal(unhex(key), unhex(identity), unhex(sealed))),
  object: ({ k, vaultId, kind, id, bytes }) =>
    summary(openObject(unhex(bytes), id, (salt) => objectKey(unhex(k), salt, vaultId, kind))),
  record: ({ plaintext }) => hex(unframe(unhex(plaintext))),
  bundle: ({ file, passphrase }, format) => openBundle(unhex(file), passphrase, format),
  renewal: ({ personalKey, bytes }) => openRenewal(unhex(bytes), personalKey),
  reply({ personalKey, bytes }) {
    const { files, ...header } = openReply(unhex(bytes), () => personalKey)
    return { ...header, files: files.map(({ contents, ...file }) => ({ ...file, ...summary(contents) })) }
  },
  root({ bytes }, newest) {
    const { format, born, renewals, ...root } = parseRoot(unhex(bytes), newest)
    return newest === 1 ? root : { ...root, format, born, renewals }
  },
  head: ({ bytes }) => parseHead(unhex(bytes)),
  page: ({ bytes }, format) =>
    parsePage(unhex(bytes)).map((entry) => {
      const { path, folder, mtimeMs, mode, size, extents } = entry
      return format === 1 ? { path, folder, mtimeMs, mode, size, extents } : entry
    }),
  versions: ({ bytes }) => parseVersions(unhex(bytes)),
}

/** As a reader whose newest format is the vector's. */
export function readerOutcome({ kind, input, format }) {
  try {
    return KINDS[kind](input, format)
  } catch (error) {
    if (error instanceof Refusal) return { error: error.code }
    throw error
  }
}
