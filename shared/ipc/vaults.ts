/** Getting into a vault: create, open, import a bundle, recover. */
import { z } from 'zod'
import { PRFS, STRATEGIES } from '../policy.ts'
import type { ImportedBundle, KnownVault, Notice, VaultStatus } from '../vault.ts'
import { name, nothing, reads, secret, token, writes } from './method.ts'
import { policySchema } from './policy.ts'

export interface ListedVault extends KnownVault {
  /** `moved`: found under another drive letter or mount point, which `path` now names. */
  whereabouts: 'here' | 'moved' | 'away' | 'unknown'
  sample?: boolean
}

export const vaults = {
  known: reads(nothing).returns<ListedVault[]>(),
  /** Makes a folder of the vault's name in `parent`, by default the user's documents. Opens the vault. */
  create: writes(
    z.object({
      parent: token.optional(),
      name,
      policy: policySchema,
      strategy: z.enum(STRATEGIES).optional(),
      prf: z.enum(PRFS).optional(),
    }),
  ).returns(),
  /** The open vault's recovery phrase, only from its creation until `phraseSaved`. */
  unsavedPhrase: reads(nothing).returns<string | null>(),
  phraseSaved: writes(nothing).returns(),
  /** Takes a vault off the list. Its files and its keys stay. */
  forget: writes(z.object({ vaultId: name })).returns(),
  /** With `vaultId`, it is that vault's new place, and any other vault is refused. */
  open: writes(z.object({ folder: token, vaultId: name.optional() })).returns(),
  openKnown: writes(z.object({ vaultId: name })).returns(),
  openSample: writes(nothing).returns(),
  importBundle: writes(z.object({ file: token, passphrase: secret.optional() })).returns<ImportedBundle>(),
  /** Opens an imported bundle's vault: in `folder`, beside the bundle, or where it was. False if it is in none. */
  openForBundle: writes(
    z.object({ file: token, folder: token.optional(), vaultId: name }),
  ).returns<boolean>(),
  /** Stores the owner key, and opens the vault. */
  recover: writes(z.object({ folder: token, phrase: secret })).returns(),
  status: reads(nothing).returns<VaultStatus>(),
  notices: reads(nothing).returns<Notice[]>(),
}
