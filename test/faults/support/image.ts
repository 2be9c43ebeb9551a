/** A folder's whole contents in memory, to compare and to put back. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { isTemporaryName } from '../../../main/io/files.ts'

/** Relative path to contents; null for a folder, which comes before what it holds. */
export type Image = Map<string, Buffer | null>

/** Thousands of syncs cost nothing there. */
export const MEMORY = existsSync('/dev/shm') ? '/dev/shm' : tmpdir()

export const isLock = (path: string) => /\/locks(\/|$)/.test(path)
export const isTemporary = (path: string) => isTemporaryName(path.split('/').at(-1)!)

export function readImage(top: string, below = '', image: Image = new Map()) {
  for (const item of readdirSync(`${top}/${below}`, { withFileTypes: true })) {
    const path = below + item.name
    if (isLock(path)) continue
    image.set(path, item.isDirectory() ? null : readFileSync(`${top}/${path}`))
    if (item.isDirectory()) readImage(top, `${path}/`, image)
  }
  return image
}

/** The paths at which two images differ. */
export function differences(a: Image, b: Image) {
  return [...new Set([...a.keys(), ...b.keys()])].filter((path) => {
    const [x, y] = [a.get(path), b.get(path)]
    return x && y ? !x.equals(y) : x !== y
  })
}

export function restoreImage(top: string, image: Image) {
  for (const path of differences(image, readImage(top))) {
    const contents = image.get(path)
    rmSync(`${top}/${path}`, { recursive: true, force: true })
    if (contents) writeFileSync(`${top}/${path}`, contents)
    else if (contents === null) mkdirSync(`${top}/${path}`)
  }
}
