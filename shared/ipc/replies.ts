/** Files that a reader sends back to the owner. */
import { z } from 'zod'
import type { AcceptResult, ReplyInfo, SentReply } from '../files.ts'
import type { Undoable } from './files.ts'
import { type Grant, name, nothing, reads, token, vaultPath, writes } from './method.ts'

/** One that has not been accepted, or why it cannot be. */
export type WaitingReply = { file: Grant } & ({ from: string; files: number } | { problem: string })

export const replies = {
  /** Asks where to save it. Null if the user cancels. */
  send: reads(z.object({ sources: z.array(token).min(1) })).returns<(SentReply & { saved: Grant }) | null>(),
  /** On the sticks that are plugged in, and beside the vault. */
  waiting: reads(nothing).returns<WaitingReply[]>(),
  show: reads(z.object({ file: token })).returns<ReplyInfo>(),
  accept: writes(z.object({ file: token, label: name, to: vaultPath, expect: name })).returns<
    Undoable<AcceptResult>
  >(),
}
