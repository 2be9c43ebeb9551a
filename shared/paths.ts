/** Paths inside a vault: relative, `/` between parts, ordered by UTF-16 code unit. */
import { KeygroveError } from './errors.ts'

export const MAX_PATH_BYTES = 8192
const FORBIDDEN = /(?:^|\/)\.{0,2}(?:\/|$)|\0/

export function isValidPath(path: string): boolean {
  return (
    !FORBIDDEN.test(path) &&
    (path.length * 3 <= MAX_PATH_BYTES || new TextEncoder().encode(path).length <= MAX_PATH_BYTES)
  )
}

/** A path as someone typed it. Stray slashes and `.` parts are dropped; the top is ''. */
export function cleanPath(typed: string): string {
  const parts = typed.toWellFormed().split('/')
  const path = parts.filter((part) => part !== '' && part !== '.').join('/')
  if (path === '' || isValidPath(path)) return path
  throw new KeygroveError(
    'bad-input',
    `"${typed.slice(0, 200)}" is not a path inside a vault; leave out "..", and keep it under ${MAX_PATH_BYTES} bytes.`,
  )
}

export function joinPath(folder: string, name: string): string {
  return folder === '' || name === '' ? folder + name : `${folder}/${name}`
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')))
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

/** In lower case and with its dot, or ''. */
export function extensionOf(path: string): string {
  return /(?<=[^/])\.[^./]+$/.exec(path)?.[0].toLowerCase() ?? ''
}

export function isAtOrBelow(path: string, folder: string): boolean {
  return (
    folder === '' ||
    (path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/'))
  )
}

/** Whether the path, or a folder above it, is in the set. */
export function isCovered(path: string, paths: ReadonlySet<string>): boolean {
  for (; path !== ''; path = folderOf(path)) if (paths.has(path)) return true
  return paths.has('')
}

export function byPath(a: { path: string }, b: { path: string }): number {
  return a.path < b.path ? -1 : a.path > b.path ? 1 : 0
}

/** `report.pdf` with the mark `2` is `report (2).pdf`. */
export function markedName(name: string, mark: string | number): string {
  const dot = name.lastIndexOf('.')
  const cut = dot > 0 && name.length - dot <= 16 ? dot : name.length
  return `${name.slice(0, cut)} (${mark})${name.slice(cut)}`
}

/** The path that `path`, at or below `from`, has once `from` is `to`. */
export function rebased(path: string, from: string, to: string): string {
  return joinPath(to, path.slice(from === '' ? 0 : from.length + 1))
}

/** The value for the path itself, or else for the nearest folder above it that has one. */
export function nearestIn<T>(values: ReadonlyMap<string, T>, path: string): T | undefined {
  for (; path !== ''; path = folderOf(path)) {
    const value = values.get(path)
    if (value !== undefined) return value
  }
  return values.get('')
}

/** Without those that lie below another. */
export function outermostPaths(paths: Iterable<string>): string[] {
  const all = new Set(paths)
  return [...all].filter((path) => path === '' || !isCovered(folderOf(path), all))
}

/** Where a user's replies go, unless the owner chooses. */
export function replyFolder(user: string): string {
  return `Replies/${user.replace(/\/|^\.+$/g, '_')}`
}
