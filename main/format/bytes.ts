/** The building blocks of the binary layouts. Fixed-size numbers are big-endian; varints are LEB128. */
import { isUtf8, textView, utf8Length } from '#primitives'
import { KeygroveError } from '../../shared/errors.ts'

export { concatBytes as concat, utf8ToBytes as toUtf8 } from '@noble/hashes/utils.js'
export { randomBytes, sha256 } from '#primitives'

export const HASH_BYTES = 32

export function toHex(bytes: Uint8Array): string {
  return textView(bytes).hex(0, bytes.length)
}

export function fromHex(hex: string): Uint8Array {
  const bytes = new Uint8Array(hex.length / 2)
  textView(bytes).writeHex(hex, 0)
  return bytes
}

export function fromUtf8(bytes: Uint8Array): string {
  return textView(bytes).utf8(0, bytes.length)
}

/** Not in constant time: for hashes and checksums. */
export function areEqual(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, at) => byte === b[at])
}

export function damaged(what: string, why: string): KeygroveError {
  return new KeygroveError('damaged', `${what} is damaged or forged: ${why}.`)
}

export function checkVersion(what: string, version: number, newest: number): number {
  if (version >= 1 && version <= newest) return version
  if (version < 1) throw damaged(what, `it claims format ${version}`)
  throw new KeygroveError(
    'newer-format',
    `${what} is in format ${version}, and this Keygrove reads up to format ${newest}; install a newer Keygrove.`,
  )
}

export class ByteWriter {
  #buffer = new Uint8Array(1024)
  #text = textView(this.#buffer)
  #view = new DataView(this.#buffer.buffer)
  #length = 0

  #claim(count: number): number {
    const at = this.#length
    this.#length += count
    if (this.#length > this.#buffer.length) {
      const larger = new Uint8Array(this.#length * 2)
      larger.set(this.#buffer)
      this.#text = textView(larger)
      this.#buffer = larger
      this.#view = new DataView(larger.buffer)
    }
    return at
  }

  u8(value: number): this {
    const at = this.#claim(1)
    this.#buffer[at] = value
    return this
  }

  u32(value: number): this {
    const at = this.#claim(4)
    this.#view.setUint32(at, value)
    return this
  }

  u48(value: number): this {
    const at = this.#claim(6)
    this.#view.setUint16(at, value / 2 ** 32)
    this.#view.setUint32(at + 2, value)
    return this
  }

  f64(value: number): this {
    const at = this.#claim(8)
    this.#view.setFloat64(at, value)
    return this
  }

  varint(value: number): this {
    for (; value >= 128; value = Math.floor(value / 128)) this.u8((value % 128) + 128)
    return this.u8(value)
  }

  bytes(value: Uint8Array): this {
    const at = this.#claim(value.length)
    this.#buffer.set(value, at)
    return this
  }

  hex(value: string): this {
    const at = this.#claim(value.length / 2)
    this.#text.writeHex(value, at)
    return this
  }

  text(value: string): this {
    const length = utf8Length(value)
    const at = this.varint(length).#claim(length)
    this.#text.writeUtf8(value, at)
    return this
  }

  magic(value: string): this {
    const at = this.#claim(value.length)
    this.#text.writeUtf8(value, at)
    return this
  }

  list<T>(items: readonly T[], write: (item: T) => unknown): this {
    this.varint(items.length)
    for (const item of items) write(item)
    return this
  }

  finish(): Uint8Array {
    return this.#buffer.subarray(0, this.#length)
  }
}

/** Every count is checked against a limit, and every read against the end, before anything is allocated. */
export class ByteReader {
  readonly #buffer: Uint8Array
  readonly #text: ReturnType<typeof textView>
  readonly #view: DataView
  readonly #what: string
  #at = 0

  constructor(bytes: Uint8Array, what: string) {
    this.#buffer = bytes
    this.#text = textView(bytes)
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    this.#what = what
  }

  fail(why: string): never {
    throw damaged(this.#what, why)
  }

  #take(count: number): number {
    if (count > this.#buffer.length - this.#at) this.fail('it ends too early')
    this.#at += count
    return this.#at - count
  }

  u8(): number {
    return this.#view.getUint8(this.#take(1))
  }

  u32(): number {
    return this.#view.getUint32(this.#take(4))
  }

  u48(): number {
    const at = this.#take(6)
    return this.#view.getUint16(at) * 2 ** 32 + this.#view.getUint32(at + 2)
  }

  f64(): number {
    return this.#view.getFloat64(this.#take(8))
  }

  varint(limit: number): number {
    for (let value = 0, scale = 1; scale <= 2 ** 49; scale *= 128) {
      const byte = this.u8()
      value += (byte & 127) * scale
      if (value > limit) break
      if (byte === 0 && scale > 1) this.fail('a number is longer than it need be')
      if (byte < 128) return value
    }
    return this.fail(`a number is above its limit of ${limit}`)
  }

  /** A copy, so that the result does not keep the whole input alive. */
  bytes(count: number): Uint8Array {
    const at = this.#take(count)
    return new Uint8Array(this.#buffer.subarray(at, at + count))
  }

  hex(count: number): string {
    const at = this.#take(count)
    return this.#text.hex(at, at + count)
  }

  text(limit: number): string {
    const count = this.varint(limit)
    const at = this.#take(count)
    const text = this.#text.utf8(at, at + count)
    if (text.includes('\ufffd') && !isUtf8(this.#buffer.subarray(at, at + count)))
      this.fail('it holds text that is not UTF-8')
    return text
  }

  list<T>(limit: number, read: () => T): T[] {
    const items: T[] = []
    for (let count = this.varint(limit); count > 0; count--) items.push(read())
    return items
  }

  magic(expected: string): void {
    const at = this.#take(expected.length)
    if (this.#text.latin1(at, this.#at) !== expected) this.fail('it does not start as it should')
  }

  end(): void {
    if (this.#at !== this.#buffer.length) this.fail('it has extra bytes at the end')
  }
}

/** Two objects with the same plaintext under two salts. */
export type Twins = readonly [string, string]

export function writeTwins(writer: ByteWriter, twins: Twins): void {
  writer.hex(twins[0]).hex(twins[1])
}

export function readTwins(reader: ByteReader): Twins {
  return [reader.hex(HASH_BYTES), reader.hex(HASH_BYTES)]
}

/** An object that many pointers share would be decoded for each, so a small vault could fill any memory. */
export function requireDistinct(what: string, ids: readonly string[]): void {
  if (new Set(ids).size < ids.length) throw damaged(what, 'it points to a part twice')
}

export const TAG_LENGTH = 16

export function readTag(reader: ByteReader): string {
  const tag = reader.hex(TAG_LENGTH)
  return tag < '8' ? tag : reader.fail('a tag is longer than 127 bits')
}
