/** The parts of an xlsx or docx file, and their XML, within limits. */
import { Unzip, UnzipInflate } from 'fflate'
import { Parser } from 'saxen'
import { concat } from '../format/bytes.ts'
import { overLimit, Unreadable } from './kinds.ts'

const MIB = 1024 * 1024
export const MAX_UNZIPPED_BYTES = 64 * MIB
const MAX_PARTS = 10_000
const MAX_DEPTH = 100
/** Deflate expands at most about 1,000 times, so the cap is never passed by more than a few MiB. */
const STEP = 4096

export const isXmlPart = (name: string): boolean => /\.(xml|rels)$/i.test(name)

/** It counts the bytes that come out, since declared sizes may be false. */
export function unzipParts(
  bytes: Uint8Array,
  isWanted = isXmlPart,
  limit = MAX_UNZIPPED_BYTES,
): Map<string, Uint8Array> {
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf)
    throw new Unreadable('has a password of its own, or is in the format of an older Office')
  const parts = new Map<string, Uint8Array>()
  let total = 0
  let count = 0
  let failure: Error | undefined
  const unzip = new Unzip((file) => {
    if (++count > MAX_PARTS) failure ??= overLimit('has more than 10,000 parts')
    if (!isWanted(file.name)) return
    const chunks: Uint8Array[] = []
    file.ondata = (error, chunk, final) => {
      if (error) failure ??= error
      if (failure) return
      total += chunk.length
      if (total > limit) failure = overLimit(`unzips to more than the limit of ${limit / MIB} MiB`)
      chunks.push(chunk)
      if (final) parts.set(file.name.replaceAll('\\', '/'), concat(...chunks.splice(0)))
    }
    file.start()
  })
  unzip.register(UnzipInflate)
  for (let at = 0; at < bytes.length && !failure; at += STEP) {
    unzip.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length)
  }
  if (failure) throw failure
  return parts
}

export type Attributes = Record<string, string | undefined>

/** Names come without their prefixes. */
export interface Visitor {
  open?: (name: string, attributes: () => Attributes, parent: string | undefined) => void
  /** `text` is what stands in the element after its last child. */
  close?: (name: string, text: string, parent: string | undefined) => void
}

const local = (name: string): string => name.slice(name.indexOf(':') + 1)

/** Throws a plain error for a part that is missing, malformed or cut short. */
export function walkXml(part: Uint8Array | undefined, { open, close }: Visitor): void {
  if (!part?.length) throw new Error('a part is missing')
  const encoding = part[0] === 0xff ? 'utf-16le' : part[0] === 0xfe ? 'utf-16be' : 'utf-8'
  const parents: string[] = []
  let text = ''
  const fail = (error: Error): never => {
    throw error
  }
  const parser = new Parser()
  parser.on('error', fail)
  parser.on('openTag', (tag, attributes, decode) => {
    const read = (): Attributes =>
      Object.fromEntries(Object.entries(attributes()).map(([key, value]) => [local(key), decode(value)]))
    open?.(local(tag), read, parents.at(-1))
    if (parents.push(local(tag)) > MAX_DEPTH) throw new Error('nested too deeply')
    text = ''
  })
  parser.on('text', (piece, decode) => (text += decode(piece)))
  parser.on('cdata', (piece) => (text += piece))
  parser.on('closeTag', (tag) => {
    parents.pop()
    close?.(local(tag), text, parents.at(-1))
    text = ''
  })
  parser.parse(new TextDecoder(encoding, { fatal: true }).decode(part))
  if (parents.length > 0) throw new Error('cut short')
}

export const isOn = (value: string | undefined): boolean => value === '1' || value === 'true'

/** A workbook writes some characters as `_x000D_`. */
export function unescaped(text: string): string {
  return text
    .replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\n?/g, '\n')
}
