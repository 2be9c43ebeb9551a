/** The kinds of vector that the product answers alike in Node and in a browser. */
import { prfOf } from '../../main/ces/prf.ts'
import { openBundle, parseBundle } from '../../main/format/bundle.ts'
import { damaged, fromHex, toHex } from '../../main/format/bytes.ts'
import { decodeHead, decodePage } from '../../main/format/catalog.ts'
import { extentsOf } from '../../main/format/entry.ts'
import { KINDS, paddedLength, unframeRecord } from '../../main/format/object.ts'
import { decodeRoot } from '../../main/format/root.ts'
import { unseal } from '../../main/format/sealed.ts'
import { ownerKeys } from '../../main/format/signature.ts'
import { readBundlePassphrase, readRecoveryPhrase } from '../../main/format/words.ts'
import { decodeText } from '../../main/input/text.ts'
import { KeygroveError } from '../../shared/errors.ts'
import { passphraseKey } from '../support/reference-kdf.ts'

export const PORTABLE_KINDS = {
  prf: ({ prf, key, tag }) => toHex(prfOf(prf)(fromHex(key), fromHex(tag))),
  phrase({ words }) {
    const { vaultId, publicKey, stateKey } = ownerKeys(readRecoveryPhrase(words))
    return { vaultId, publicKey: toHex(publicKey), stateKey: toHex(stateKey) }
  },
  passphrase: ({ passphrase, salt, ...cost }) =>
    toHex(passphraseKey({ passphrase, kdf: { ...cost, salt: fromHex(salt) } })),
  padding: ({ length }) => paddedLength(length),
  seal({ key, identity, sealed }) {
    const plaintext = unseal(fromHex(key), fromHex(identity), fromHex(sealed))
    if (!plaintext) throw damaged('The seal', 'it does not open')
    return toHex(plaintext)
  },
  record: ({ plaintext }) => toHex(unframeRecord(fromHex(plaintext), 'The record')),
  bundle({ file, passphrase }) {
    const sealed = parseBundle(decodeText(fromHex(file), 'bundle'), 1)
    const key = passphraseKey({ passphrase: readBundlePassphrase(passphrase), kdf: sealed.kdf })
    return { passphraseId: sealed.passphraseId, ...openBundle(sealed, key) }
  },
  // As a reader of format 1, to which one of these vectors is newer.
  root({ bytes }) {
    const {
      catalogs,
      objects,
      withheld,
      bytes: _bytes,
      partial: _partial,
      format: _format,
      born: _born,
      renewals: _renewals,
      ...rest
    } = decodeRoot(fromHex(bytes), 1)
    return {
      ...rest,
      catalogs: Object.fromEntries(catalogs),
      objects: Object.fromEntries(objects),
      withheld: [...withheld],
    }
  },
  head: ({ bytes }) => decodeHead(fromHex(bytes)),
  page: ({ bytes }) =>
    decodePage(fromHex(bytes)).map((entry) => {
      const { path, folder, mtimeMs, mode, size } = entry
      const extents = extentsOf(entry).map(({ pack: { id, ownKey, keying }, offset, length }) => {
        return { id, ownKey, keying: toHex(keying), offset, length }
      })
      return { path, folder, mtimeMs, mode, size, extents }
    }),
}

export function refusal(error: unknown) {
  if (error instanceof KeygroveError) return { error: error.code }
  throw error
}

export const kindNamed = (kind: number) => Object.keys(KINDS).find((each) => KINDS[each] === kind)
