/**
 * Sorting what a fault leaves on disk into cases, since reading all of it back takes too long for
 * every fault. With FAULTS=all, each image is a case of its own.
 */
import { basename, dirname } from 'node:path'
import { sha256, toHex } from '../../../main/format/bytes.ts'
import { objectFile } from '../../../main/format/layout.ts'
import { decodeRoot, type Root } from '../../../main/format/root.ts'
import { differences, type Image } from './image.ts'
import { KEYRING } from './recorder.ts'
import { patternOf } from './watch.ts'

const roots = new Map<string, Root>()

/** Whether a root file and every object that it names are whole. */
function stateOfRoot(image: Image, path: string) {
  const bytes = image.get(path)!
  const hash = toHex(sha256(bytes))
  if (!path.includes(hash)) return 'torn'
  if (!roots.has(hash)) roots.set(hash, decodeRoot(new Uint8Array(bytes)))
  const vault = dirname(dirname(path))
  const { objects, generation } = roots.get(hash)!
  const isWhole = [...objects].every(([id, size]) => image.get(`${vault}/${objectFile(id)}`)?.length === size)
  // A restore takes its generation from the clock.
  return `${Math.min(generation, 1e6)} ${isWhole ? 'whole' : 'incomplete'}`
}

/** SQLite counts its transactions in its header. Between two, it is the exact bytes that matter. */
function stateOfKeyring(image: Image, start: Image) {
  const counter = (each: Image) => (each.get(KEYRING)?.length ? each.get(KEYRING)!.readUInt32BE(24) : 0)
  const journal = image.get(`${KEYRING}-journal`)
  if (!journal) return counter(image) - counter(start)
  const pages = [...Array(Math.ceil((image.get(KEYRING)?.length ?? 0) / 4096)).keys()]
  const page = (each: Image, at: number) =>
    each.get(KEYRING)?.subarray(at * 4096, (at + 1) * 4096) ?? Buffer.alloc(0)
  const changed = pages.filter((at) => !page(image, at).equals(page(start, at)))
  return `${counter(image) - counter(start)}, pages ${changed}, journal ${journal.length} ${journal[0]}`
}

/**
 * Two images are one case if they hold the same roots, each as whole, if the keyring is at the same step,
 * and if the same kinds of file have come, gone or changed. How many of a kind does not matter.
 */
export function caseOf(image: Image, start: Image) {
  const changes = differences(image, start).flatMap((path) => {
    const contents = image.get(path)
    if (process.env.FAULTS === 'all') return `${path} ${contents && toHex(sha256(contents))}`
    if (path.startsWith(KEYRING) || /objects\/\w\w$/.test(path)) return []
    if (path.endsWith('.kgtmp')) return patternOf(path)
    return `${patternOf(path)} ${contents === undefined ? 'gone' : contents?.length === 0 ? 'empty' : 'written'}`
  })
  const rootStates = [...image.keys()]
    .filter((path) => /^\d+-\w{64}\.[ab]$/.test(basename(path)))
    .map((path) => `${patternOf(path)} ${stateOfRoot(image, path)}`)
  return [...[...new Set(changes)].sort(), ...rootStates.sort(), stateOfKeyring(image, start)].join('\n')
}
