import type { Handlers } from './handler.ts'

export const careHandlers: Handlers<'care'> = {
  verify: (_, { state, task }) => state.vault.verify(task),
  repair: (options, { state, task }) => state.vault.repair(options, task),
  reencrypt: (_, { state, task }) => state.vault.reencrypt(task),
  backup: ({ folder }, { state, grants, task }) => state.vault.backup(grants.path(folder, 'folder'), task),
  summary: (_, { state }) => state.vault.summary(),
  confirmNewest: (_, { state }) => state.vault.confirmNewest(),
  restore: (options, { state, task }) => state.vault.restore(options, task),
}
