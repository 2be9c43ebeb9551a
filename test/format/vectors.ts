/** Runs the vectors of test/fixtures/ through the product. It needs no test runner, so Electron can load it. */
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fromHex, sha256, toHex } from '../../main/format/bytes.ts'
import { objectFile } from '../../main/format/layout.ts'
import { objectKey } from '../../main/format/object.ts'
import {
  decodeReplyHeader,
  decodeReplyList,
  listLength,
  replyKey,
  replyLayout,
} from '../../main/format/reply.ts'
import { readReply, readReplyHeader } from '../../main/plaintext/reply.ts'
import { withObject } from '../../main/store/object-reader.ts'
import { kindNamed, PORTABLE_KINDS, refusal } from './portable-vectors.ts'

const KINDS_OF_VECTOR = {
  ...PORTABLE_KINDS,
  object({ k, vaultId, kind, id, bytes }, _format, vault: string) {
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
  reply({ personalKey, bytes }, _format, folder: string) {
    const file = join(folder, 'reply.kgreply')
    writeFileSync(file, fromHex(bytes))
    const { header, size } = readReplyHeader({ file })
    const fields = decodeReplyHeader(header)
    const reply = { file, size, key: replyKey(fromHex(personalKey), header) }
    let offset = 0
    const next = (length: number) => readReply({ reply, offset: (offset += length) - length, length })
    const { length } = replyLayout(size)
    const list = next(listLength(next(4), length))
    const files = decodeReplyList(list, length - offset).map(({ size: length, ...file }) => {
      return { ...file, length, sha256: toHex(sha256(next(length))) }
    })
    return { ...fields, files }
  },
}

/** `scratch` is a folder for object files and replies. */
export function productOutcome({ kind, input, format }, scratch: string) {
  try {
    return KINDS_OF_VECTOR[kind](input, format, scratch)
  } catch (error) {
    return refusal(error)
  }
}
