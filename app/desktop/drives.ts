/** Where a folder may be when its drive has come back under another letter or mount point. */
import { homedir } from 'node:os'
import { basename, dirname, join, parse, sep } from 'node:path'
import { fs } from '../../main/engine/system.ts'

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ']
/** A network drive that is out of reach may not answer for a long time. */
const PATIENCE_MS = 1500

function orElse<Value>(attempt: Promise<Value>, fallback: Value): Promise<Value> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS, fallback)
    attempt.then(resolve, () => resolve(fallback)).finally(() => clearTimeout(timer))
  })
}

export function isFolder(path: string): Promise<boolean> {
  return orElse(
    fs.promises.stat(path).then((stats) => stats.isDirectory()),
    false,
  )
}

export async function foldersAmong(paths: string[]): Promise<string[]> {
  const found = await Promise.all(paths.map(isFolder))
  return paths.filter((_, index) => found[index])
}

export async function subfolders(folder: string): Promise<string[]> {
  const entries = await orElse(fs.promises.readdir(folder, { withFileTypes: true }), [])
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(folder, name))
}

export async function filesIn(folder: string): Promise<string[]> {
  const entries = await orElse(fs.promises.readdir(folder, { withFileTypes: true }), [])
  return entries.filter((entry) => entry.isFile()).map(({ name }) => join(folder, name))
}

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
  return (await orElse(fs.promises.readdir(parent), [])).length > 0 ? path : vanishedPart(parent)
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
