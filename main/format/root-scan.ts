/** Making sense of the files in a vault's `roots/`, wherever they are read from. */
import { hasCode, KeygroveError } from '../../shared/errors.ts'
import { sha256, toHex } from './bytes.ts'
import { hashInName, ROOTS } from './layout.ts'
import type { Marker } from './marker.ts'
import { decodeRoot, MAX_ROOT_BYTES, type Root } from './root.ts'

const MAX_ROOT_FILES = 1000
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
  /** Whether the vault's folder is there at all. */
  exists: boolean
}

/** A task looks at the roots several times, and the same bytes need their signature checked only once. */
let lastRoot: Root | undefined

export function rootNamesAmong(names: string[]): string[] {
  return names.filter(hashInName).sort()
}

/** Takes the files one at a time. Any failure but a newer format is a fault of the one file, since its twin may be whole. */
export class RootScanner {
  readonly #vault: string
  readonly #names: string[]
  readonly #files: RootFile[] = []
  readonly #roots = new Map<string, Root>()
  readonly #errors: KeygroveError[] = []
  #budget = MAX_SCAN_BYTES

  constructor(vault: string, names: string[]) {
    this.#vault = vault
    this.#names = names
    if (names.length > MAX_ROOT_FILES) throw this.#tooMany()
  }

  /** `contents` is the error if the file could not be read, and empty if it is larger than any root. */
  add(name: string, contents: Uint8Array | KeygroveError): void {
    const file: RootFile = {
      file: `${ROOTS}/${name}`,
      hash: hashInName(name)!,
      exact: /^\d+-\w{64}\.[ab]$/.test(name),
    }
    this.#files.push(file)
    let hash: string | undefined
    try {
      if (contents instanceof KeygroveError) throw contents
      hash = toHex(sha256(contents))
      if (!this.#roots.has(hash)) {
        if ((this.#budget -= contents.length) < 0) throw this.#tooMany()
        this.#roots.set(
          hash,
          (lastRoot = lastRoot?.hash === hash ? lastRoot : decodeRoot(new Uint8Array(contents))),
        )
      }
      if (hash !== file.hash) file.fault = 'It holds another root than its name says.'
    } catch (error) {
      // One flipped bit can look like a newer format, but then the name does not match.
      const isFinal = hasCode(error, 'over-limit') || (hasCode(error, 'newer-format') && hash === file.hash)
      if (isFinal || !(error instanceof KeygroveError)) throw error
      this.#errors.push(error)
      file.fault = (error as KeygroveError).message
    }
  }

  finish(marker: Marker | undefined, exists: boolean): RootScan {
    const [first] = this.#errors
    const hasOneCause = first && this.#errors.every(({ code }) => code === first.code)
    if (this.#roots.size === 0 && hasOneCause && first.code !== 'damaged') throw first
    return {
      listing: this.#names.join('/'),
      files: this.#files,
      roots: [...this.#roots.values()],
      claimedId: marker?.vaultId,
      copyId: marker?.copyId,
      exists,
    }
  }

  #tooMany(): KeygroveError {
    return new KeygroveError(
      'over-limit',
      `The vault ${this.#vault} holds far more roots than Keygrove ever writes.`,
    )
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
  const cause = scan.exists ? 'is not a Keygrove vault' : 'does not exist, so it is not a vault'
  return new KeygroveError('not-a-vault', `${vault} ${cause}; choose the folder that holds its README.txt.`)
}

/** Whose vault a folder is: the README's word if a root bears it out, and otherwise the newest root's signer. */
export function signerOf(vault: string, scan: RootScan): string {
  const roots = [...scan.roots].sort((a, b) => b.generation - a.generation)
  const root = roots.find(({ vaultId }) => vaultId === scan.claimedId) ?? roots[0]
  if (!root) throw noRootError(vault, scan)
  return root.vaultId
}
