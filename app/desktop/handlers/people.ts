import type { Handlers } from './handler.ts'

export const peopleHandlers: Handlers<'people'> = {
  list: (_, { state }) => state.vault.users(),
  exportBundle: ({ user, file }, { state, grants, task }) =>
    state.vault.exportBundle(user, grants.path(file, 'save'), task),
  exportBundles: ({ users, folder }, { state, grants, task }) =>
    state.vault.exportBundles(users, grants.path(folder, 'folder'), task),
  share: ({ users, folder }, { state, grants, task }) =>
    state.vault.share(users, grants.path(folder, 'folder'), task),
  accessReport: (_, { state }) => state.vault.accessReport(),
  log: (_, { state }) => state.vault.log(),
}
