/** From a path as someone types it to the path as the vault spells it. */
import { KeygroveError } from '../../shared/errors.ts'
import { cleanPath, isAtOrBelow } from '../../shared/paths.ts'
import type { Reading } from './access.ts'
import type { Copy } from './copy.ts'
import { historyPages } from './history.ts'

const sameAccents = (a: string, b: string): boolean => a === b || a.normalize('NFC') === b.normalize('NFC')

/** The longest beginning of `typed` that is stored takes its stored spelling. What is stored exactly as typed wins. */
export function storedSpelling(typed: string, stored: readonly string[], backslashes: boolean): string {
  const exact = cleanPath(typed)
  if (stored.some((path) => isAtOrBelow(path, exact))) return typed
  const slashed = backslashes ? typed.replaceAll('\\', '/') : typed
  const parts = cleanPath(slashed).split('/')
  let fitting = stored.map((path) => path.split('/'))
  let depth = 0
  for (; depth < parts.length; depth++) {
    const deeper = fitting.filter((names) => sameAccents(names[depth] ?? '', parts[depth]!))
    if (deeper.length === 0) break
    fitting = deeper
  }
  const beginnings = new Set(fitting.map((names) => names.slice(0, depth).join('/')))
  if (depth === 0 || beginnings.has(parts.slice(0, depth).join('/'))) return slashed
  if (beginnings.size > 1) {
    throw new KeygroveError(
      'bad-input',
      `"${typed}" fits ${beginnings.size} names that differ only in how their accents are stored; copy the one you mean from a listing.`,
    )
  }
  return [...beginnings, ...parts.slice(depth)].join('/') + (slashed.endsWith('/') ? '/' : '')
}

/** Looks among the files, and for the owner also in the history. */
export async function locatePaths(
  copy: Copy,
  work: Reading,
  typed: readonly string[],
  backslashes: boolean,
): Promise<string[]> {
  const isPlain = (path: string): boolean => /^[ -[\]-~]*$/.test(path)
  if (typed.every(isPlain)) return [...typed]
  const snapshot = await copy.current(work)
  const files = (await snapshot.catalogs.pages(work)).flatMap(({ entries }) =>
    entries.map(({ path }) => path),
  )
  const past = (await historyPages(copy, work, snapshot)).flatMap(({ items }) =>
    items.map(({ path }) => path),
  )
  return typed.map((path) => {
    if (isPlain(path)) return path
    const found = storedSpelling(path, files, backslashes)
    const isThere = files.some((file) => isAtOrBelow(file, cleanPath(found)))
    return isThere ? found : storedSpelling(path, [...files, ...past], backslashes)
  })
}
