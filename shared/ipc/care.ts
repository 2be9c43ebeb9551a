/** The health of the open vault. */
import { z } from 'zod'
import type { CopySummary, RepairResult, RestoreResult, VerifyResult } from '../vault.ts'
import { names, nothing, reads, token, writes } from './method.ts'

const flag = z.boolean().optional()

export const care = {
  verify: reads(nothing).returns<VerifyResult>(),
  /** `from` is another copy. With that, a reader may repair too. */
  repair: writes(
    z.object({ dropLost: flag, removeStrays: flag, from: token.optional() }),
  ).returns<RepairResult>(),
  reencrypt: writes(nothing).returns<{ reencryptedBytes: number; exposedBytes: number }>(),
  /** Shows the vault's folder in the file manager. */
  reveal: reads(nothing).returns(),
  summary: reads(nothing).returns<CopySummary>(),
  confirmNewest: writes(nothing).returns(),
  tryRestore: reads(nothing).returns<RestoreResult>(),
  restore: writes(z.object({ without: names.optional(), dropLost: flag })).returns<RestoreResult>(),
  /** Makes the new vault in `parent`, by default beside this one. */
  rekey: writes(z.object({ parent: token.optional(), without: names })).returns<{ vaultId: string }>(),
}
