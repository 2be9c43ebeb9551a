/** Runs the vectors of test/fixtures/format-1 through the product. It needs no test runner, so Electron can load it. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { prfOf } from '../../main/ces/prf.ts'
import { openBundle, parseBundle } from '../../main/format/bundle.ts'
import { damaged, fromHex, sha256, toHex } from '../../main/format/bytes.ts'
import { decodeHead, decodePage } from '../../main/format/catalog.ts'
import { extentsOf } from '../../main/format/entry.ts'
import { passphraseKey } from '../../main/format/kdf.ts'
import { KINDS, objectKey, paddedLength, unframeRecord } from '../../main/format/object.ts'
import { decodeRoot } from '../../main/format/root.ts'
import { unseal } from '../../main/format/sealed.ts'
import { ownerKeys } from '../../main/format/signature.ts'
import { readBundlePassphrase, readRecoveryPhrase } from '../../main/format/words.ts'
import { decodeText } from '../../main/input/text.ts'
import { objectFile } from '../../main/store/layout.ts'
import { withObject } from '../../main/store/object-reader.ts'
import { KeygroveError } from '../../shared/errors.ts'

const KINDS_OF_VECTOR = {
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
  object({ k, vaultId, kind, id, bytes }, vault: string) {
    mkdirSync(dirname(join(vault, objectFile(id))), { recursive: true })
    writeFileSync(join(vault, objectFile(id)), fromHex(bytes))
    return withObject(vault, id, (reader) => {
      const { salt, length } = reader.file.header
      const plaintext = new Uint8Array(length)
      const name = Object.keys(KINDS).find((each) => KINDS[each] === kind)
      reader.read(objectKey(fromHex(k), salt, vaultId, name), 0, plaintext)
      return { length, sha256: toHex(sha256(plaintext)) }
    })
  },
  record: ({ plaintext }) => toHex(unframeRecord(fromHex(plaintext), 'The record')),
  bundle({ file, passphrase }) {
    const sealed = parseBundle(decodeText(fromHex(file), 'bundle'))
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

export function readVectors(fixtures: string): { kind: string; name: string; input; expected }[] {
  return JSON.parse(readFileSync(join(fixtures, 'vectors.json'), 'utf8'))
}

/** `scratch` is a folder for object files. */
export function productOutcome({ kind, input }, scratch: string) {
  try {
    return KINDS_OF_VECTOR[kind](input, scratch)
  } catch (error) {
    if (error instanceof KeygroveError) return { error: error.code }
    throw error
  }
}
