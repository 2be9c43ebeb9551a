/** "Notation" of docs/format.md. This reader follows that page, and shares no code with the product. */
import { bytesToHex, concatBytes } from '@noble/hashes/utils.js'

export { bytesToHex as hex, hexToBytes as unhex } from '@noble/hashes/utils.js'

export const MIB = 2 ** 20

export const cat = (...parts: (Uint8Array | string)[]) =>
  concatBytes(...parts.map((part) => (typeof part === 'string' ? new TextEncoder().encode(part) : part)))

export class Refusal extends Error {
  code: string

  constructor(rule: string, code = 'damaged') {
    super(rule)
    this.code = code
  }
}

export function must(holds: unknown, rule: string, code?: string) {
  if (!holds) throw new Refusal(rule, code)
}

/** For a library call that throws on bad bytes. */
export function orRefuse<T>(action: () => T, rule: string, code?: string) {
  try {
    return action()
  } catch {
    throw new Refusal(rule, code)
  }
}

export const mustDiffer = (items: unknown[]) => must(new Set(items).size === items.length, 'items differ')

/** JavaScript compares strings by UTF-16 code unit, and hex sorts as its bytes do. */
export const mustRise = (keys: string[]) =>
  keys.forEach((key, at) => must(at === 0 || keys[at - 1] < key, 'items rise'))

export function cursor(bytes: Uint8Array) {
  let at = 0
  const take = (count: number) => {
    must(at + count <= bytes.length, 'enough bytes')
    return bytes.subarray(at, (at += count))
  }
  const uint = (count: number) => take(count).reduce((value, byte) => value * 256 + byte, 0)
  const id = () => bytesToHex(take(32))
  function varint(limit: number) {
    const digits = [uint(1)]
    while (digits.at(-1) >= 0x80 && digits.length < 9) digits.push(uint(1))
    const value = digits.reduceRight((high, digit) => high * 128 + (digit & 0x7f), 0)
    must(value <= limit && (digits.length === 1 || digits.at(-1) & 0x7f), 'a short varint within its limit')
    return value
  }
  function text(limit: number) {
    const raw = take(varint(limit))
    return orRefuse(() => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(raw), 'UTF-8')
  }
  const f64 = () => new DataView(Uint8Array.from(take(8)).buffer).getFloat64(0)
  return {
    take,
    uint,
    id,
    varint,
    twins: () => [id(), id()],
    text,
    f64,
    list: <T>(limit: number, item: () => T) => Array.from({ length: varint(limit) }, item),
    magic: (text: string) => must(String.fromCharCode(...take(4)) === text, `the magic ${text}`),
    end: () => must(at === bytes.length, 'no extra bytes'),
    path(limit = 8192) {
      const path = text(limit)
      for (const part of path.split('/'))
        must(!['', '.', '..'].includes(part) && !part.includes('\0'), 'a path')
      return path
    },
    time() {
      const time = f64()
      must(Math.abs(time) <= 8.64e15, 'a date')
      return time
    },
    tag() {
      const tag = take(16)
      must(tag[0] < 0x80, 'a tag of 127 bits')
      return bytesToHex(tag)
    },
    version(newest = 1) {
      const version = uint(1)
      must(
        version >= 1 && version <= newest,
        'a known version',
        version > newest ? 'newer-format' : 'damaged',
      )
    },
    kdf() {
      const kdf = { memoryKiB: uint(4), passes: uint(1), salt: take(16) }
      must(kdf.memoryKiB >= 8 && kdf.memoryKiB <= 256 * 1024 && kdf.passes >= 1 && kdf.passes <= 8, 'a cost')
      return kdf
    },
  }
}
