/** Where a folder may be when its drive has come back under another letter or mount point. */
import { homedir } from 'node:os'
import { basename, dirname, join, parse, sep } from 'node:path'
import { fs } from '../../main/engine/system.ts'
import { probe } from './probe.ts'

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ']
export function isFolder(path: string): Promise<boolean> {
  return probe(path, async () => (await fs.promises.stat(path)).isDirectory(), false)
}

export async function foldersAmong(paths: string[]): Promise<string[]> {
  const found = await Promise.all(paths.map(isFolder))
  return paths.filter((_, index) => found[index])
}

/** Windows lists whatever OneDrive manages as a link. Only a look at the item itself tells a real one. */
async function itemsIn(folder: string, kind: 'isDirectory' | 'isFile'): Promise<string[]> {
  const entries = await probe(folder, () => fs.promises.readdir(folder, { withFileTypes: true }), [])
  const items = entries.map(async (entry) => {
    const path = join(folder, entry.name)
    const item = entry.isSymbolicLink() ? await probe(path, () => fs.promises.lstat(path), undefined) : entry
    return item?.[kind]() ? [path] : []
  })
  return (await Promise.all(items)).flat()
}

export const subfolders = (folder: string): Promise<string[]> => itemsIn(folder, 'isDirectory')
export const filesIn = (folder: string): Promise<string[]> => itemsIn(folder, 'isFile')

export async function mountedDrives(): Promise<string[]> {
  if (process.platform === 'win32') return foldersAmong(LETTERS.map((letter) => `${letter}:\\`))
  const user = process.env.USER ?? basename(homedir())
  const parents = ['/Volumes', '/media', `/media/${user}`, `/run/media/${user}`, '/mnt']
  return (await Promise.all(parents.map(subfolders))).flat()
}

/** The top of the part of `path` that is gone. A mount point may stay behind as an empty folder. */
async function vanishedPart(path: string): Promise<string> {
  const parent = dirname(path)
  if (parent === path) return path
  return (await probe(parent, () => fs.promises.readdir(parent), [])).length > 0 ? path : vanishedPart(parent)
}

/**
 * The existing folders that end as `path` does, on any of `drives` or beside the part that is gone.
 * The longest match comes first. A neighbour of the folder itself counts only if it is a drive,
 * since any other is more likely a backup.
 */
export async function placesLike(path: string, drives: string[]): Promise<string[]> {
  const { root } = parse(path)
  const parts = path.slice(root.length).split(sep).filter(Boolean)
  const places = parts.flatMap((_, from) => drives.map((drive) => join(drive, ...parts.slice(from))))

  const gone = await vanishedPart(path)
  if (gone !== path) {
    const neighbours = await subfolders(dirname(gone))
    places.unshift(...neighbours.map((folder) => join(folder, path.slice(gone.length))))
  }
  places.push(...drives.filter((drive) => path === root || dirname(drive) === dirname(path)))
  return foldersAmong([...new Set(places)])
}
