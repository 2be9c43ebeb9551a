import { basename, join } from 'node:path'
import { decodeHeader, KINDS } from '../../main/format/object.ts'
import { readTree } from './office.ts'

function packs(vault: string) {
  return Object.entries(readTree(join(vault, 'objects'))).filter(
    ([path, bytes]) => decodeHeader(bytes, path).kind === KINDS.pack,
  )
}

export function packIds(vault: string) {
  return packs(vault).map(([path]) => basename(path))
}

export function packBytes(vault: string) {
  return packs(vault).reduce((total, [, bytes]) => total + bytes.length, 0)
}
