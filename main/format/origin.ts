/** An origin: the number that stands for a file on disk. */
import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { toUtf8 } from './bytes.ts'
import { NO_ORIGIN } from './entry.ts'

/**
 * A keyed hash of the folder, which hides its path from readers, plus a quick one of the name. The function that is
 * returned takes a path with `/` between its parts, and remembers the last folder, since files come folder by folder.
 */
export function originOf(key: Uint8Array): (path: string) => number {
  let last = { folder: '\0', number: 0 }
  return (path) => {
    const cut = path.lastIndexOf('/')
    if (cut !== last.folder.length || !path.startsWith(last.folder)) {
      const folder = path.slice(0, cut)
      const keyed = hmac(sha256, key, toUtf8(folder)).subarray(0, 6)
      last = { folder, number: keyed.reduce((number, byte) => number * 256 + byte, 0) }
    }
    let name = 0x811c9dc5
    for (let at = cut + 1; at < path.length; at++) name = Math.imul(name ^ path.charCodeAt(at), 0x01000193)
    return Math.max(NO_ORIGIN + 1, (last.number + (name >>> 0)) % 2 ** 48)
  }
}
