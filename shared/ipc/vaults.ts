/** Getting into a vault: create, open, import a bundle, recover. */
import { z } from 'zod'
import { PRFS, STRATEGIES } from '../policy.ts'
import type { CopySummary, ImportedBundle, KnownVault, Notice, VaultStatus } from '../vault.ts'
import { name, nothing, reads, secret, token, writes } from './method.ts'
import { policySchema } from './policy.ts'

export const vaults = {
  known: reads(nothing).returns<KnownVault[]>(),
  /** Does not open the vault, so that the recovery phrase can be shown first. */
  create: writes(
    z.object({
      folder: token,
      policy: policySchema,
      name: name.optional(),
      strategy: z.enum(STRATEGIES).optional(),
      prf: z.enum(PRFS).optional(),
    }),
  ).returns<{ vaultId: string; recoveryPhrase: string }>(),
  open: reads(z.object({ folder: token })).returns(),
  openKnown: reads(z.object({ vaultId: name })).returns(),
  importBundle: writes(z.object({ file: token, passphrase: secret.optional() })).returns<ImportedBundle>(),
  recover: writes(z.object({ folder: token, phrase: secret })).returns<CopySummary>(),
  status: reads(nothing).returns<VaultStatus>(),
  notices: reads(nothing).returns<Notice[]>(),
}
