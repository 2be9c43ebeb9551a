/** The kinds of vector that the product answers alike in Node and in a browser, as a reader whose newest format is the vector's. */
import { prfOf } from '../../main/ces/prf.ts'
import { openBundle, parseBundle } from '../../main/format/bundle.ts'
import { damaged, fromHex, toHex } from '../../main/format/bytes.ts'
import { decodeHead, decodePage } from '../../main/format/catalog.ts'
import { extentsOf } from '../../main/format/entry.ts'
import { decodeVersions } from '../../main/format/history.ts'
import { KINDS, paddedLength, unframeRecord } from '../../main/format/object.ts'
import { originOf } from '../../main/format/origin.ts'
import { openRenewal, renewalSlot } from '../../main/format/renewal.ts'
import { decodeRoot } from '../../main/format/root.ts'
import { unseal } from '../../main/format/sealed.ts'
import { ownerKeys } from '../../main/format/signature.ts'
import { readBundlePassphrase, readRecoveryPhrase } from '../../main/format/words.ts'
import { decodeText } from '../../main/input/text.ts'
import { KeygroveError } from '../../shared/errors.ts'
import { passphraseKey } from '../support/reference-kdf.ts'

function described(entry) {
  const { packs: _packs, offset: _offset, ctimeMs: _ctimeMs, inode: _inode, ...fields } = entry
  const extents = extentsOf(entry).map(({ pack: { id, ownKey, keying }, offset, length }) => {
    return { id, ownKey, keying: toHex(keying), offset, length }
  })
  return { ...fields, extents }
}

export const PORTABLE_KINDS = {
  prf: ({ prf, key, tag }) => toHex(prfOf(prf)(fromHex(key), fromHex(tag))),
  phrase({ words }) {
    const { vaultId, publicKey, stateKey } = ownerKeys(readRecoveryPhrase(words))
    return { vaultId, publicKey: toHex(publicKey), stateKey: toHex(stateKey) }
  },
  derived({ words, passphraseId }) {
    const keys = ownerKeys(readRecoveryPhrase(words))
    const personalKey = keys.personalKey(passphraseId)
    return {
      historyKey: toHex(keys.historyKey),
      originKey: toHex(keys.originKey),
      personalKey: toHex(personalKey),
      slot: renewalSlot(personalKey),
    }
  },
  origin: ({ originKey, folder, name }) => originOf(fromHex(originKey))(`${folder}/${name}`),
  passphrase: ({ passphrase, salt, ...cost }) =>
    toHex(passphraseKey({ passphrase, kdf: { ...cost, salt: fromHex(salt) } })),
  padding: ({ length }) => paddedLength(length),
  seal({ key, identity, sealed }) {
    const plaintext = unseal(fromHex(key), fromHex(identity), fromHex(sealed))
    if (!plaintext) throw damaged('The seal', 'it does not open')
    return toHex(plaintext)
  },
  record: ({ plaintext }) => toHex(unframeRecord(fromHex(plaintext), 'The record')),
  bundle({ file, passphrase }, format) {
    const sealed = parseBundle(decodeText(fromHex(file), 'bundle'), format)
    const key = passphraseKey({ passphrase: readBundlePassphrase(passphrase), kdf: sealed.kdf })
    return { passphraseId: sealed.passphraseId, ...openBundle(sealed, key) }
  },
  renewal({ personalKey, bytes }) {
    const grant = openRenewal(fromHex(bytes), fromHex(personalKey))
    if (!grant) throw damaged('The renewal', 'it does not open')
    return grant
  },
  root({ bytes }, newest) {
    const {
      bytes: _bytes,
      partial: _partial,
      format,
      born,
      renewals,
      ...root
    } = decodeRoot(fromHex(bytes), newest)
    return {
      ...root,
      catalogs: Object.fromEntries(root.catalogs),
      objects: Object.fromEntries(root.objects),
      withheld: [...root.withheld],
      ...(newest > 1 && {
        format,
        born: Object.fromEntries(born),
        renewals: Object.fromEntries([...renewals].map(([slot, sealed]) => [slot, toHex(sealed)])),
      }),
    }
  },
  head: ({ bytes }) => decodeHead(fromHex(bytes)),
  page: ({ bytes }, format) =>
    decodePage(fromHex(bytes))
      .map(described)
      .map((entry) => {
        const { path, folder, mtimeMs, mode, size, extents } = entry
        return format === 1 ? { path, folder, mtimeMs, mode, size, extents } : entry
      }),
  versions: ({ bytes }) => decodeVersions(fromHex(bytes)).map(described),
}

export function refusal(error: unknown) {
  if (error instanceof KeygroveError) return { error: error.code }
  throw error
}

export const kindNamed = (kind: number) => Object.keys(KINDS).find((each) => KINDS[each] === kind)
