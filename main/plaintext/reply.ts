/** Reading a reply file, and moving its contents into packs. No byte is handed on before its chunk has opened. */
import { KeygroveError } from '../../shared/errors.ts'
import { CHUNK_BYTES, type Sealing } from '../format/object.ts'
import { REPLY_HEADER_BYTES, replyFault, replyLayout, SEALED_CHUNK_BYTES } from '../format/reply.ts'
import { openChunk } from '../io/cipher.ts'
import { ABSENT, attempt, ignoring } from '../io/errors.ts'
import { readAt, withFile } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { fromBytes, type Staged, stageObject } from '../store/object-writer.ts'

export interface ReplyRange {
  reply: { file: string; size: number; key: Uint8Array }
  /** In the plaintext. */
  offset: number
  length: number
}

export function readReplyHeader({ file }: { file: string }): { header: Uint8Array; size: number } {
  return attempt(`read ${file}`, () => {
    const stat = ignoring(ABSENT, () => fs.statSync(file))
    if (!stat?.isFile())
      throw new KeygroveError(
        'bad-input',
        `The reply ${file} ${stat ? 'is not a file' : 'does not exist'}; check the path.`,
      )
    const header = new Uint8Array(REPLY_HEADER_BYTES)
    return {
      header: header.subarray(
        0,
        withFile(file, 'r', (fd) => readAt(fd, header, 0)),
      ),
      size: stat.size,
    }
  })
}

export function readReply({ reply: { file, size, key }, offset, length }: ReplyRange): Uint8Array {
  const { chunks } = replyLayout(size)
  const [plaintext, buffer] = [new Uint8Array(length), new Uint8Array(SEALED_CHUNK_BYTES)]
  attempt(`read ${file}`, () =>
    withFile(file, 'r', (fd) => {
      for (let done = 0; done < length;) {
        const index = Math.floor((offset + done) / CHUNK_BYTES)
        const position = REPLY_HEADER_BYTES + index * SEALED_CHUNK_BYTES
        const sealed = buffer.subarray(0, Math.min(SEALED_CHUNK_BYTES, size - position))
        const isThere = index < chunks && readAt(fd, sealed, position) === sealed.length
        const pieces = isThere ? openChunk(key, index, chunks, sealed) : undefined
        const part = Buffer.concat(pieces ?? [])
          .subarray((offset + done) % CHUNK_BYTES)
          .subarray(0, length - done)
        if (part.length === 0) throw replyFault()
        plaintext.set(part, done)
        done += part.length
      }
    }),
  )
  return plaintext
}

export function checkReply(range: ReplyRange): void {
  readReply(range)
}

export function packReply(input: ReplyRange & { vault: string; sealing: Sealing }): Promise<Staged> {
  return stageObject(input.vault, input.sealing, input.length, fromBytes(readReply(input)))
}
