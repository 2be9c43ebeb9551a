import type { Vault } from '../../../main/engine/api.ts'
import type { Undoable } from '../../../shared/ipc/files.ts'

/** Makes a change, and names it for undoing. Changes take turns, so the last one afterwards is this one. */
export async function undoable<Result extends object>(
  vault: Vault,
  change: () => Promise<Result>,
): Promise<Undoable<Result>> {
  const before = await vault.lastChange()
  const result = await change()
  const after = await vault.lastChange().catch(() => undefined)
  return { ...result, ...(after && after.id !== before?.id && { undo: after.id }) }
}
