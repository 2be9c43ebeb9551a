/** How folders on disk relate to each other. */
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import { KeygroveError } from '../../shared/errors.ts'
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

export function refuseInsideVault(path: string, vault: string): void {
  if (isWithin(realPath(path), realPath(vault))) {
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
