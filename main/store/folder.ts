/** The vault folder as a whole: its README, and whether a folder may become a vault. */
import { dirname, join } from 'node:path'
import { REPLY_EXTENSION } from '../../shared/page.ts'
import { isDropping, OBJECTS, README, ROOTS } from '../format/layout.ts'
import { type Marker, MAX_README_BYTES, parseMarker, readmeText } from '../format/marker.ts'
import { ABSENT, attempt, ignoring, UNREADABLE, UNSUPPORTED } from '../io/errors.ts'
import {
  isTemporaryName,
  listFolder,
  makeFolder,
  readSmallFile,
  removeTemporaryFiles,
  replaceFile,
  syncFolder,
} from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { removeTree } from '../io/patience.ts'

export function readMarker(vault: string): Marker | undefined {
  return parseMarker(
    ignoring(UNREADABLE, () => readSmallFile(join(vault, README), MAX_README_BYTES))?.toString() ?? '',
  )
}

/** A hidden folder such as `.git` is somebody's data, though inside a vault it is ignored. */
function isNothing(name: string): boolean {
  if (!name.startsWith('.'))
    return isDropping(name) || isTemporaryName(name) || name.endsWith(REPLY_EXTENSION)
  return /^\.(_|DS_Store|directory|Spotlight|Trash|fseventsd|TemporaryItems|stfolder|dropbox|localized)/.test(
    name,
  )
}

export interface FolderState {
  exists: boolean
  /** False for a file. */
  empty: boolean
  marker: Marker | undefined
  /** Of the drive that it is on, or would be. */
  device: number
  freeBytes: number
}

function driveOf(path: string): Pick<FolderState, 'device' | 'freeBytes'> {
  const stat = ignoring(ABSENT, () => fs.statSync(path))
  if (!stat && dirname(path) !== path) return driveOf(dirname(path))
  const room = ignoring([...ABSENT, ...UNSUPPORTED], () => fs.statfsSync(path))
  return { device: stat?.dev ?? 0, freeBytes: room?.blocks ? room.bavail * room.bsize : Infinity }
}

export function inspectFolder({ vault }: { vault: string }): FolderState {
  return attempt(`read ${vault}`, () => {
    const stat = ignoring(ABSENT, () => fs.statSync(vault))
    const empty = !stat || (stat.isDirectory() && listFolder(vault).every(isNothing))
    return { exists: stat !== undefined, empty, marker: readMarker(vault), ...driveOf(vault) }
  })
}

/** The README comes first, so that an interrupted copy is recognised and can be resumed. */
export async function prepareVault({ vault, marker }: { vault: string; marker: Marker }): Promise<void> {
  makeFolder(vault)
  removeTemporaryFiles(vault)
  const found = readMarker(vault)
  if (
    found?.vaultId !== marker.vaultId ||
    found.partial !== marker.partial ||
    found.copyId !== marker.copyId
  ) {
    await replaceFile(join(vault, README), Buffer.from(readmeText(marker)))
  }
  for (const name of [OBJECTS, ROOTS]) makeFolder(join(vault, name))
}

/** Deletes a copy, or a vault that was never finished. The README goes last, as it shows whose the rest is. */
export function wipeVault({ vault, folderToo }: { vault: string; folderToo: boolean }): void {
  removeTemporaryFiles(vault)
  for (const name of [ROOTS, OBJECTS, README]) {
    removeTree(join(vault, name))
    ignoring(ABSENT, () => syncFolder(vault))
  }
  if (folderToo) ignoring([...ABSENT, 'ENOTEMPTY'], () => fs.rmdirSync(vault))
}
