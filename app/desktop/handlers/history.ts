import type { Handlers } from './handler.ts'
import { undoable } from './undoable.ts'

export const historyHandlers: Handlers<'history'> = {
  list: ({ path }, { state }) => state.vault.versions(path),
  restore: ({ ids, label }, { state: { vault }, task }) =>
    undoable(vault, () => vault.restoreVersions(ids, label, task)),
  erase: ({ ids }, { state, task }) => state.vault.eraseVersions({ ids }, task),
  keep: ({ days }, { state, task }) => state.vault.keepHistory(days, task),
  lastChange: (_, { state }) => state.vault.lastChange(),
  undo: async ({ id }, { state, task }) => (await state.vault.undo(id, task)).undone,
}
