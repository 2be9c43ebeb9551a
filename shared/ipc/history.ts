/** The open vault's earlier versions, and undoing. */
import { z } from 'zod'
import type { ChangeInfo, EraseResult, FileChange, VersionInfo } from '../files.ts'
import type { Undoable } from './files.ts'
import { name, names, nothing, reads, vaultPath, writes } from './method.ts'

export const history = {
  list: reads(z.object({ path: vaultPath.optional() })).returns<VersionInfo[]>(),
  restore: writes(z.object({ ids: names.min(1), label: name.optional() })).returns<
    Undoable<{ changes: FileChange[] }>
  >(),
  /** With no `ids`, the whole history. */
  erase: writes(z.object({ ids: names.min(1).optional() })).returns<EraseResult>(),
  keep: writes(z.object({ days: z.int().min(0) })).returns<EraseResult>(),
  lastChange: reads(nothing).returns<ChangeInfo | undefined>(),
  undo: writes(z.object({ id: name })).returns<ChangeInfo>(),
}
