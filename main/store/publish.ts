/** The steps of a commit on disk: store before you reference, and unreference before you delete. */
import { dirname, join } from 'node:path'
import { objectFile, OBJECTS, rootFiles, ROOTS } from '../format/layout.ts'
import type { RootRef } from '../format/root.ts'
import { ABSENT, ignoring, UNREADABLE } from '../io/errors.ts'
import {
  listFolder,
  makeFolder,
  readSmallFile,
  removeFile,
  removeTemporaryFiles,
  stageFile,
  syncFolder,
  writeAt,
} from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { rename } from '../io/patience.ts'
import { takeInventory } from './inventory.ts'
import { allEnded, type Staged } from './object-writer.ts'

export function placeObjects({ vault, staged }: { vault: string; staged: Staged[] }): void {
  const folders = new Set<string>()
  for (const { id, temporary } of staged) {
    const path = join(vault, objectFile(id))
    if (!folders.has(dirname(path))) ignoring(['EEXIST'], () => fs.mkdirSync(dirname(path)))
    folders.add(dirname(path))
    rename(temporary, path)
  }
  for (const folder of [...folders, join(vault, OBJECTS)]) syncFolder(folder)
}

/** Writes whichever of a root's two files is absent or wrong. The first rename is the commit. */
export async function writeRoot(input: { vault: string; root: RootRef; bytes: Uint8Array }): Promise<void> {
  const { vault, root, bytes } = input
  const folder = join(vault, ROOTS)
  const isWhole = (path: string): boolean =>
    ignoring(UNREADABLE, () => readSmallFile(path, bytes.length))?.equals(bytes) ?? false
  const paths = rootFiles(root)
    .map((file) => join(vault, file))
    .filter((path) => !isWhole(path))
  makeFolder(folder)
  const staged = await allEnded(paths.map(() => stageFile(folder, (fd) => writeAt(fd, bytes, 0))))
  paths.forEach((path, at) => rename(staged[at]!.path, path))
  syncFolder(folder)
}

export function syncObjects({ vault }: { vault: string }): void {
  const folder = join(vault, OBJECTS)
  for (const name of listFolder(folder)) if (/^[0-9a-f]{2}$/.test(name)) syncFolder(join(folder, name))
  for (const path of [folder, vault]) syncFolder(path)
}

export function syncRoots({ vault }: { vault: string }): void {
  syncFolder(join(vault, ROOTS))
}

function syncFoldersOf(vault: string, files: string[]): void {
  for (const folder of new Set(files.map((file) => dirname(file)))) {
    ignoring(ABSENT, () => syncFolder(join(vault, folder)))
  }
}

export function deleteFromVaultFolder({ vault, files }: { vault: string; files: string[] }): void {
  for (const file of files) removeFile(join(vault, file))
  syncFoldersOf(vault, files)
}

/** Only the holder of the write lock may call this. */
export function discardStaged({ vault }: { vault: string }): void {
  for (const name of [OBJECTS, ROOTS]) removeTemporaryFiles(join(vault, name))
}

/**
 * Deletes temporary files, then objects with their conflicted copies, then the roots that named them:
 * while such a root stands, an interrupted sweep can be finished. Returns the number of objects deleted.
 */
export function sweep(input: { vault: string; objects: Set<string>; roots: string[] }): number {
  const { vault, objects, roots } = input
  const inventory = takeInventory({ vault, around: objects })
  deleteFromVaultFolder({ vault, files: inventory.unfinished })
  const files = [
    ...[...objects].filter((id) => inventory.objects.has(id)).map(objectFile),
    ...inventory.copies.filter((copy) => objects.has(copy.id)).map((copy) => copy.file),
  ]
  for (const file of files) removeFile(join(vault, file))
  // An interrupted sweep may have deleted an object without syncing its folder.
  syncFoldersOf(vault, [...files, ...[...objects].map(objectFile)])
  deleteFromVaultFolder({ vault, files: roots })
  return files.length
}
