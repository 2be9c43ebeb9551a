/** "Renewal" and "Reply" of docs/format.md: what a personal key seals. */
import { gcm, gcmsiv } from '@noble/ciphers/aes.js'
import { grant, HKDF } from './keys.ts'
import { cat, cursor, hex, MIB, must, orRefuse, unhex } from './notation.ts'
import { chunkNonce, unframe } from './structures.ts'

export const slotOf = (personalKey: string) =>
  hex(HKDF(unhex(personalKey), cat(), 'keygrove renewal slot 1').slice(0, 16))

export function openRenewal(sealed: Uint8Array, personalKey: string) {
  const cipher = gcmsiv(HKDF(unhex(personalKey), cat(), 'keygrove renewal 1'), new Uint8Array(12))
  const read = cursor(unframe(orRefuse(() => cipher.decrypt(sealed), 'the key')))
  const renewal = grant(read)
  read.end()
  return renewal
}

export function openReply(bytes: Uint8Array, personalKeyOf: (passphraseId: string) => string) {
  const header = cursor(bytes)
  must(hex(bytes.subarray(0, 4)) === hex(cat('KGRP')), 'the magic', 'bad-input')
  must(bytes.length >= 85, 'a whole header')
  header.take(4)
  header.version()
  const [vaultId, passphraseId, salt] = [header.id(), hex(header.take(16)), header.id()]
  const key = HKDF(unhex(personalKeyOf(passphraseId)), bytes.subarray(0, 85), 'keygrove reply 1')
  const step = 2 ** 18 + 16
  const count = Math.ceil((bytes.length - 85) / step)
  const chunks = Array.from({ length: count }, (_, i) => {
    const chunk = bytes.subarray(85 + i * step, 85 + (i + 1) * step)
    must(chunk.length > 16, 'a byte in each chunk')
    return orRefuse(() => gcm(key, chunkNonce(i, count)).decrypt(chunk), 'the key')
  })
  const read = cursor(cat(...chunks))
  const listBytes = read.uint(4)
  must(listBytes <= 11 * MIB, 'a list within its limit')
  const list = cursor(read.take(listBytes))
  const listed = list.list(10_000, () => ({
    path: list.path(1024),
    size: list.varint(2 ** 41),
    mtimeMs: list.time(),
  }))
  list.end()
  must(listed.length > 0, 'a file')
  const files = listed.map(({ size, ...file }) => ({ ...file, contents: read.take(size) }))
  read.end()
  return { vaultId, passphraseId, salt, files }
}
