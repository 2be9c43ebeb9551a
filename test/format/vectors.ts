/** Runs the vectors of test/fixtures/format-1 through the product. It needs no test runner, so Electron can load it. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fromHex, sha256, toHex } from '../../main/format/bytes.ts'
import { objectFile } from '../../main/format/layout.ts'
import { objectKey } from '../../main/format/object.ts'
import { withObject } from '../../main/store/object-reader.ts'
import { kindNamed, PORTABLE_KINDS, refusal } from './portable-vectors.ts'

const KINDS_OF_VECTOR = {
  ...PORTABLE_KINDS,
  object({ k, vaultId, kind, id, bytes }, vault: string) {
    mkdirSync(dirname(join(vault, objectFile(id))), { recursive: true })
    writeFileSync(join(vault, objectFile(id)), fromHex(bytes))
    return withObject(vault, id, (reader) => {
      const { salt, length } = reader.file.header
      const plaintext = new Uint8Array(length)
      const name = kindNamed(kind)
      reader.read(objectKey(fromHex(k), salt, vaultId, name), 0, plaintext)
      return { length, sha256: toHex(sha256(plaintext)) }
    })
  },
}

export function readVectors(fixtures: string): { kind: string; name: string; input; expected }[] {
  return JSON.parse(readFileSync(join(fixtures, 'vectors.json'), 'utf8'))
}

/** `scratch` is a folder for object files. */
export function productOutcome({ kind, input }, scratch: string) {
  try {
    return KINDS_OF_VECTOR[kind](input, scratch)
  } catch (error) {
    return refusal(error)
  }
}
