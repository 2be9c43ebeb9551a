/** Finding the roots in a vault folder. */
import { join } from 'node:path'
import type { KeygroveError } from '../../shared/errors.ts'
import { ROOTS } from '../format/layout.ts'
import { rootNamesAmong, type RootScan, RootScanner } from '../format/root-scan.ts'
import { MAX_ROOT_BYTES } from '../format/root.ts'
import { attempt, ioError } from '../io/errors.ts'
import { listFolder, readSmallFile } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { readMarker } from './folder.ts'

const MAX_SCANS = 10

function rootNames(vault: string): string[] {
  return rootNamesAmong(attempt(`read the vault ${vault}`, () => listFolder(join(vault, ROOTS))))
}

/** Changes with every commit. */
export function listRoots({ vault }: { vault: string }): string {
  return rootNames(vault).join('/')
}

function readRoot(path: string): Uint8Array | KeygroveError {
  try {
    return readSmallFile(path, MAX_ROOT_BYTES) ?? new Uint8Array()
  } catch (error) {
    return ioError(error, `read ${path}`)
  }
}

function scanNames(vault: string, names: string[]): RootScan {
  const scanner = new RootScanner(vault, names)
  for (const name of names) scanner.add(name, readRoot(join(vault, ROOTS, name)))
  return scanner.finish(
    attempt(`read the vault ${vault}`, () => readMarker(vault)),
    names.length > 0 || fs.existsSync(vault),
  )
}

/** A root that a commit deletes between the listing and the read is no damage, so the scan starts over. */
export function scanRoots({ vault }: { vault: string }): RootScan {
  for (let tries = 1; ; tries++) {
    const scan = scanNames(vault, rootNames(vault))
    const isWhole = scan.files.every((file) => !file.fault)
    if (isWhole || tries === MAX_SCANS || listRoots({ vault }) === scan.listing) return scan
  }
}
