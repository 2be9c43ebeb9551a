/** The health of the open vault, and its copies. */
import { z } from 'zod'
import type { CopyResult, CopySummary, RepairResult, RestoreResult, VerifyResult } from '../vault.ts'
import { type Grant, names, nothing, reads, token, writes } from './method.ts'

const flag = z.boolean().optional()

export const care = {
  verify: reads(nothing).returns<VerifyResult>(),
  repair: writes(z.object({ dropLost: flag, removeStrays: flag })).returns<RepairResult>(),
  reencrypt: writes(nothing).returns<{ reencryptedBytes: number; exposedBytes: number }>(),
  /** Updates `folder` if it is a copy of the vault, and otherwise a folder inside it, which `copy` names. */
  backup: reads(z.object({ folder: token })).returns<CopyResult & { copy: Grant }>(),
  /** Shows the vault's folder in the file manager. */
  reveal: reads(nothing).returns(),
  summary: reads(nothing).returns<CopySummary>(),
  confirmNewest: writes(nothing).returns(),
  restore: writes(z.object({ without: names.optional(), dropLost: flag })).returns<RestoreResult>(),
}
