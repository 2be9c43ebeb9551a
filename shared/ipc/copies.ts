/** The open vault's backups and shares. */
import { z } from 'zod'
import type { FileChange } from '../files.ts'
import type { CopyInfo, CopyResult, ExportedBundle, ShareResult, Skipped } from '../vault.ts'
import { type Grant, name, names, nothing, reads, token, vaultPaths, writes } from './method.ts'

export interface ListedCopy extends CopyInfo {
  /** If so, `path` is where it is now. */
  isPluggedIn: boolean
}

export interface UpdatedCopies {
  updated: string[]
  skipped: Skipped[]
  warnings: string[]
  /** The bundles whose users have not been given their words. */
  newWords: ExportedBundle[]
}

const id = z.object({ id: name })
const folder = z.object({ folder: token })
/** `place` is a folder, or where to save a zip. */
const sharing = z.object({ users: names.min(1), place: token, note: z.string().max(10_000).optional() })

export const copies = {
  list: reads(nothing).returns<ListedCopy[]>(),
  /** The folder of a copy that is plugged in. */
  place: reads(id).returns<Grant>(),
  /** The target is `folder` if that is a copy of the vault, and otherwise a folder inside it, which `copy` names. */
  tryBackup: reads(folder).returns<CopyResult & { copy: Grant }>(),
  backup: writes(folder.extend({ clear: z.boolean() })).returns<CopyResult>(),
  tryShare: reads(sharing).returns<ShareResult>(),
  share: writes(sharing).returns<ShareResult>(),
  pageDigest: reads(nothing).returns<string>(),
  /** Writes the reader's page into the folder. */
  savePage: reads(folder).returns(),
  /** Every copy that is plugged in. */
  updateAll: writes(nothing).returns<UpdatedCopies>(),
  clearShare: writes(id).returns(),
  forget: writes(id).returns(),
  /** Brings the open copy up to the one in `folder`. */
  catchUp: writes(folder).returns<CopyResult>(),
  /** Takes files from the open backup into the vault itself. */
  take: writes(z.object({ paths: vaultPaths.min(1), label: name.optional() })).returns<FileChange[]>(),
  /** Mends the vault itself from the open backup. One sentence for each thing done. */
  mendVault: writes(nothing).returns<{ repaired: string[]; ok: boolean }>(),
}
