/** A reply: a header, then in AES-256-GCM chunks a list of files and their contents, one after another. */
import { utf8Length } from '#primitives'
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import { byPath, isValidPath } from '../../shared/paths.ts'
import { grouped } from '../../shared/wording.ts'
import { PASSPHRASE_ID_BYTES } from './bundle.ts'
import { ByteReader, ByteWriter, checkVersion, damaged, fromUtf8, HASH_BYTES, randomBytes } from './bytes.ts'
import { readTime } from './entry-bytes.ts'
import { clampTime, MAX_FILE_BYTES } from './entry.ts'
import { CHUNK_BYTES, chunkNonce, frameRecord, GCM_TAG_BYTES, SALT_BYTES } from './object.ts'
import { derivedKey } from './signature.ts'

const MAGIC = 'KGRP'
const VERSION = 1
const WHAT = 'This reply'
export const REPLY_HEADER_BYTES = 85
export const SEALED_CHUNK_BYTES = CHUNK_BYTES + GCM_TAG_BYTES
export const REPLY_LIMITS = {
  files: 10_000,
  pathBytes: 1024,
  listBytes: 11 * 1024 * 1024,
  bytes: MAX_FILE_BYTES,
}

export interface ReplyHeader {
  vaultId: string
  passphraseId: string
  /** It also names the reply. */
  salt: string
}

export interface ReplyFile {
  path: string
  size: number
  mtimeMs: number
}

export interface OutgoingFile extends ReplyFile {
  read(): AsyncIterable<Uint8Array>
}

export function replyFault(): KeygroveError {
  return damaged(WHAT, 'it was changed or cut short on the way, so ask its sender for it again')
}

export function decodeReplyHeader(bytes: Uint8Array): ReplyHeader {
  if (fromUtf8(bytes.subarray(0, MAGIC.length)) !== MAGIC)
    throw new KeygroveError('bad-input', 'This file is not a Keygrove reply; choose a .kgreply file.')
  if (bytes.length < REPLY_HEADER_BYTES) throw replyFault()
  const reader = new ByteReader(bytes, WHAT)
  reader.magic(MAGIC)
  checkVersion(WHAT, reader.u8(), VERSION)
  return {
    vaultId: reader.hex(HASH_BYTES),
    passphraseId: reader.hex(PASSPHRASE_ID_BYTES),
    salt: reader.hex(SALT_BYTES),
  }
}

/** It follows from the whole header, so every chunk is bound to that. */
export function replyKey(personalKey: Uint8Array, header: Uint8Array): Uint8Array {
  return derivedKey(personalKey, 'reply', header)
}

/** The chunks in a file of this size, and the length of their plaintext. */
export function replyLayout(fileSize: number): { chunks: number; length: number } {
  const sealed = fileSize - REPLY_HEADER_BYTES
  const chunks = Math.ceil(sealed / SEALED_CHUNK_BYTES)
  const isWhole = chunks > 0 && sealed - (chunks - 1) * SEALED_CHUNK_BYTES > GCM_TAG_BYTES
  if (!isWhole) throw replyFault()
  return { chunks, length: sealed - chunks * GCM_TAG_BYTES }
}

/** `start` is the first four bytes of the plaintext. */
export function listLength(start: Uint8Array, length: number): number {
  const reader = new ByteReader(start, WHAT)
  const bytes = reader.u32()
  return bytes <= Math.min(REPLY_LIMITS.listBytes, length - 4)
    ? bytes
    : reader.fail('its list of files is too long')
}

/** The sender is not trusted. `contents` is the number of bytes that follow the list. */
export function decodeReplyList(bytes: Uint8Array, contents: number): ReplyFile[] {
  const reader = new ByteReader(bytes, WHAT)
  const files = reader.list(REPLY_LIMITS.files, () => ({
    path: reader.text(REPLY_LIMITS.pathBytes),
    size: reader.varint(REPLY_LIMITS.bytes),
    mtimeMs: readTime(reader),
  }))
  reader.end()
  if (files.length === 0) reader.fail('it holds no file')
  if (!files.every(({ path }) => isValidPath(path))) reader.fail('it holds a path that is not allowed')
  if (contents > REPLY_LIMITS.bytes || sum(files, ({ size }) => size) !== contents)
    reader.fail('its sizes do not add up')
  return files
}

function encodeReplyList(files: readonly ReplyFile[]): Uint8Array {
  const refuse = (why: string): KeygroveError =>
    new KeygroveError('over-limit', `${why}; send a zip of them instead.`)
  if (files.length === 0)
    throw new KeygroveError('bad-input', 'There is no file to send; choose at least one.')
  if (files.length > REPLY_LIMITS.files)
    throw refuse(`A reply holds at most ${grouped(REPLY_LIMITS.files)} files`)
  if (files.some(({ path }) => !isValidPath(path) || utf8Length(path) > REPLY_LIMITS.pathBytes))
    throw refuse(`A path in a reply has at most ${grouped(REPLY_LIMITS.pathBytes)} bytes`)
  const writer = new ByteWriter()
  return writer
    .list(files, ({ path, size, mtimeMs }) => writer.text(path).varint(size).f64(clampTime(mtimeMs)))
    .finish()
}

async function* plaintextOf(list: Uint8Array, files: readonly OutgoingFile[]): AsyncGenerator<Uint8Array> {
  yield list
  for (const file of files) {
    let left = file.size
    for await (const piece of file.read()) {
      if ((left -= piece.length) < 0) break
      yield piece
    }
    if (left !== 0)
      throw new KeygroveError('changed', `"${file.path}" changed while it was read; close it, and try again.`)
  }
}

/** The bytes of a new reply, and how many they will be. Any refusal but a changed file comes at once. */
export function sealReply(
  { vaultId, passphraseId, personalKey }: Omit<ReplyHeader, 'salt'> & { personalKey: Uint8Array },
  unsorted: readonly OutgoingFile[],
): { size: number; pieces: AsyncIterable<Uint8Array> } {
  const files = unsorted.toSorted(byPath)
  const list = frameRecord(encodeReplyList(files))
  const length = list.length + sum(files, ({ size }) => size)
  const chunks = Math.ceil(length / CHUNK_BYTES)
  const header = new ByteWriter()
    .magic(MAGIC)
    .u8(VERSION)
    .hex(vaultId)
    .hex(passphraseId)
    .bytes(randomBytes(SALT_BYTES))
    .finish()

  async function* pieces(): AsyncGenerator<Uint8Array> {
    const { subtle } = crypto
    const key = await subtle.importKey(
      'raw',
      new Uint8Array(replyKey(personalKey, header)),
      'AES-GCM',
      false,
      ['encrypt'],
    )
    const chunk = new Uint8Array(CHUNK_BYTES)
    let [index, filled] = [0, 0]
    const sealed = async (): Promise<Uint8Array> =>
      new Uint8Array(
        await subtle.encrypt(
          { name: 'AES-GCM', iv: chunkNonce(index++, chunks) },
          key,
          chunk.subarray(0, filled),
        ),
      )
    yield header
    for await (let piece of plaintextOf(list, files)) {
      while (piece.length > 0) {
        if (filled === CHUNK_BYTES) {
          yield await sealed()
          filled = 0
        }
        const part = piece.subarray(0, CHUNK_BYTES - filled)
        chunk.set(part, filled)
        filled += part.length
        piece = piece.subarray(part.length)
      }
    }
    yield await sealed()
  }
  return { size: header.length + length + chunks * GCM_TAG_BYTES, pieces: pieces() }
}
