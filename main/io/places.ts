/** How folders on disk relate to each other. */
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
import { ignoring } from './errors.ts'
import { fs } from './fs.ts'

/** The path with links resolved as far as it exists. */
export function realPath(path: string): string {
  const absolute = resolve(path)
  try {
    return fs.realpathSync.native(absolute)
  } catch {
    const parent = dirname(absolute)
    return parent === absolute ? absolute : join(realPath(parent), basename(absolute))
  }
}

/** Whether `path` is `folder` or lies below it. Both must be real paths. */
export function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path)
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way)
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = fs.statSync(path, { bigint: true })
    return `${dev}:${ino}`
  } catch {
    return undefined
  }
}

const folded = (name: string): string => name.normalize('NFC').toLowerCase()

/** The path with each name as its folder lists it. */
function asListed(path: string): string {
  const [parent, name] = [dirname(path), basename(path)]
  if (parent === path || !fs.existsSync(path)) return path
  const names = ignoring(['EACCES', 'EPERM'], () => fs.readdirSync(parent)) ?? []
  return join(
    asListed(parent),
    names.includes(name) ? name : (names.find((each) => folded(each) === folded(name)) ?? name),
  )
}

/**
 * Returns the test of whether a real path is one of the folders, under any drive letter, mount or spelling.
 * Some drives give every folder one number, and some that ignore letter case give each spelling its own.
 */
export function folderTest(folders: readonly string[]): (path: string) => boolean {
  const identities = new Set(
    folders.flatMap((folder) => {
      const identity = identityOf(folder)
      return identity && (dirname(folder) === folder || identity !== identityOf(dirname(folder)))
        ? identity
        : []
    }),
  )
  return (path) =>
    identities.has(identityOf(path) ?? '') ||
    folders.some(
      (folder) => folder === path || (folded(folder) === folded(path) && asListed(folder) === asListed(path)),
    )
}

/** `isWithin` by what the folders are, and not by how they are spelt. */
export function liesIn(path: string, folders: readonly string[]): boolean {
  const isOne = folderTest(folders)
  for (let at = path; !isOne(at); at = dirname(at)) if (dirname(at) === at) return false
  return true
}

export function refuseInsideVault(path: string, vault: string): void {
  if (liesIn(realPath(path), [realPath(vault)])) {
    throw new KeygroveError(
      'bad-input',
      `${path} is inside the vault's own folder; choose a place outside it.`,
    )
  }
}

/** The folders whose contents are never added and never written to. */
export function ownFolders(vault: string, profile: string): string[] {
  return [realPath(vault), realPath(profile)]
}
