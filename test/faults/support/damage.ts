/** Finding a vault's files by kind, and harming them. */
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import { decodeHeader, HEADER_BYTES, type Kind, KINDS } from '../../../main/format/object.ts'

export interface VaultFile {
  file: string
  /** As findings name it. */
  object: string
  size: number
}

export function objectsOf(vault: string) {
  const found: Record<Kind, VaultFile[]> = { pack: [], catalog: [], owner: [] }
  for (const item of readdirSync(join(vault, 'objects'), { recursive: true, withFileTypes: true })) {
    if (!item.isFile()) continue
    const file = join(item.parentPath, item.name)
    const bytes = readFileSync(file)
    const { kind } = decodeHeader(bytes.subarray(0, HEADER_BYTES), file)
    const name = (Object.keys(KINDS) as Kind[]).find((each) => KINDS[each] === kind)!
    found[name].push({ file, object: relative(vault, file).replaceAll(sep, '/'), size: bytes.length })
  }
  return found
}

/** A negative position counts from the end. */
export function flip(file: string, position: number) {
  const bytes = readFileSync(file)
  bytes[position < 0 ? bytes.length + position : position]! ^= 1
  writeFileSync(file, bytes)
}

export function rootsOf(vault: string): VaultFile[] {
  return readdirSync(join(vault, 'roots')).map((name) => {
    const file = join(vault, 'roots', name)
    return { file, object: `roots/${name}`, size: statSync(file).size }
  })
}

/** The name that a sync client gives to its second version of a file. */
export const conflicted = (file: string) => file.replace(/(\.[ab])?$/, ' (conflicted copy 2024-05-01)$1')
