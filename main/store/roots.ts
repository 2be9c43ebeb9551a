/** Finding the roots in a vault folder. */
import { join } from 'node:path'
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import { sha256, toHex } from '../format/bytes.ts'
import { decodeRoot, MAX_ROOT_BYTES, type Root } from '../format/root.ts'
import { attempt, ioError } from '../io/errors.ts'
import { listFolder, readSmallFile } from '../io/files.ts'
import { fs } from '../io/fs.ts'
import { readMarker } from './folder.ts'
import { hashInName, ROOTS } from './layout.ts'

const MAX_ROOT_FILES = 1000
const MAX_SCANS = 10
const MAX_SCAN_BYTES = 4 * MAX_ROOT_BYTES

export interface RootFile {
  /** Relative to the vault folder. */
  file: string
  /** The hash that its name claims. */
  hash: string
  /** False for a conflicted copy. */
  exact: boolean
  /** Why the file is not the root that its name claims. */
  fault?: string
}

export interface RootScan {
  /** As `listRoots` returns it. */
  listing: string
  files: RootFile[]
  /** Every validly signed root, whoever signed it. */
  roots: Root[]
  /** The vault id in the README. */
  claimedId: string | undefined
  /** Also from the README, if the folder is a backup or a share. */
  copyId: string | undefined
}

function rootNames(vault: string): string[] {
  return attempt(`read the vault ${vault}`, () => listFolder(join(vault, ROOTS)))
    .filter(hashInName)
    .sort()
}

/** Changes with every commit. */
export function listRoots({ vault }: { vault: string }): string {
  return rootNames(vault).join('/')
}

function tooMany(vault: string): KeygroveError {
  return new KeygroveError('over-limit', `The vault ${vault} holds far more roots than Keygrove ever writes.`)
}

/** Any failure but a newer format is a fault of the one file, since its twin may be whole. */
function scanNames(vault: string, names: string[]): RootScan {
  if (names.length > MAX_ROOT_FILES) throw tooMany(vault)
  const roots = new Map<string, Root>()
  const errors: KeygroveError[] = []
  let budget = MAX_SCAN_BYTES
  const files = names.map((name): RootFile => {
    const file = { file: `${ROOTS}/${name}`, hash: hashInName(name)!, exact: /^\d+-\w{64}\.[ab]$/.test(name) }
    let hash: string | undefined
    try {
      const bytes = readSmallFile(join(vault, file.file), MAX_ROOT_BYTES) ?? Buffer.alloc(0)
      hash = toHex(sha256(bytes))
      if (!roots.has(hash)) {
        if ((budget -= bytes.length) < 0) throw tooMany(vault)
        roots.set(hash, decodeRoot(new Uint8Array(bytes)))
      }
      return hash === file.hash ? file : { ...file, fault: 'It holds another root than its name says.' }
    } catch (error) {
      // One flipped bit can look like a newer format, but then the name does not match.
      if (hasCode(error, 'over-limit') || (hasCode(error, 'newer-format') && hash === file.hash)) throw error
      errors.push(ioError(error, `read ${join(vault, file.file)}`))
      return { ...file, fault: errors.at(-1)!.message }
    }
  })
  const marker = attempt(`read the vault ${vault}`, () => readMarker(vault))
  if (roots.size === 0 && errors.length > 0 && errors.every((error) => error.code === errors[0]!.code)) {
    if (errors[0]!.code !== 'damaged') throw errors[0]
  }
  return {
    listing: names.join('/'),
    files,
    roots: [...roots.values()],
    claimedId: marker?.vaultId,
    copyId: marker?.copyId,
  }
}

/** A root that a commit deletes between the listing and the read is no damage, so the scan starts over. */
export function scanRoots({ vault }: { vault: string }): RootScan {
  for (let tries = 1; ; tries++) {
    const scan = scanNames(vault, rootNames(vault))
    const isWhole = scan.files.every((file) => !file.fault)
    if (isWhole || tries === MAX_SCANS || listRoots({ vault }) === scan.listing) return scan
  }
}

/** Why a folder with no valid root does not open. */
export function noRootError(vault: string, scan: RootScan): KeygroveError {
  if (scan.files.length > 0) {
    return new KeygroveError(
      'damaged',
      `The root of the vault ${vault} is damaged or forged, and so is its spare; use another copy of the vault.`,
    )
  }
  if (scan.claimedId) {
    return new KeygroveError(
      'incomplete',
      `The vault ${vault} is incomplete: its root is missing; wait for copying or syncing to finish, or use another copy.`,
    )
  }
  const cause = fs.existsSync(vault) ? 'is not a Keygrove vault' : 'does not exist, so it is not a vault'
  return new KeygroveError(
    'not-a-vault',
    `${vault} ${cause}; choose the folder that holds README.txt, roots and objects.`,
  )
}

/** Whose vault a folder is: the README's word if a root bears it out, and otherwise the newest root's signer. */
export function signerOf(vault: string, scan: RootScan): string {
  const roots = [...scan.roots].sort((a, b) => b.generation - a.generation)
  const root = roots.find(({ vaultId }) => vaultId === scan.claimedId) ?? roots[0]
  if (!root) throw noRootError(vault, scan)
  return root.vaultId
}
