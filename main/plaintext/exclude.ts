/** Which paths the patterns of `--exclude` name. */
import picomatch from 'picomatch'
import { nameOf } from '../../shared/paths.ts'

export interface Exclusions {
  exclude: string[]
  /** Patterns see paths below this vault folder, with and without the source's own name. */
  to: string
  /** The name on disk of a source that has another in the vault. */
  name?: string
}

const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin'

/** In `Pay (2025)*` the brackets are part of the name. In `*.(tmp|bak)` and `!(keep)` they are not. */
function withPlainBrackets(pattern: string): string {
  return pattern.replace(/(?<![\\@!+])\(([^()|]*)(?<!\\)\)/g, '\\($1\\)')
}

function matcher(typed: string): (name: string, paths: string[]) => boolean {
  const pattern = typed.normalize('NFC').replace(/^\.?\/|\/+$/g, '') || typed
  const glob = picomatch(withPlainBrackets(pattern), {
    dot: true,
    nonegate: true,
    nocase: IGNORES_CASE,
    windows: false,
  })
  const matches = (path: string): boolean => path === pattern || glob(path)
  return /\/./.test(typed) ? (_, paths) => paths.some(matches) : matches
}

/** A backslash separates folders. Outside Windows it may also escape the sign after it. */
function readings(pattern: string): string[] {
  const slashed = pattern.replaceAll('\\', '/')
  return slashed === pattern || process.platform === 'win32' || /\\(\w|$)/.test(pattern)
    ? [slashed]
    : [slashed, pattern]
}

/** Returns the function that gives the patterns which name a path. */
export function excluder({ exclude, to, name }: Exclusions): (path: string) => string[] {
  if (exclude.length === 0) return () => exclude
  const matchers = new Map(exclude.map((pattern) => [pattern, readings(pattern).map(matcher)]))
  return (path) => {
    const inVault = path.slice(to === '' ? 0 : to.length + 1).normalize('NFC')
    const inner = inVault.slice(inVault.indexOf('/') + 1)
    const paths = [inVault, inner, ...(name === undefined ? [] : [`${name.normalize('NFC')}/${inner}`])]
    return exclude.filter(
      (pattern) =>
        pattern === nameOf(inVault) ||
        matchers.get(pattern)!.some((matches) => matches(nameOf(inVault), paths)),
    )
  }
}
