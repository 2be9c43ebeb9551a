import { MAX_BUNDLE_BYTES, parseBundle, type SealedBundle } from '../format/bundle.ts'
import { readInput } from './read.ts'
import { decodeText } from './text.ts'

export function readBundleFile(file: string): SealedBundle {
  return parseBundle(decodeText(readInput(file, 'bundle', MAX_BUNDLE_BYTES), `bundle ${file}`))
}
