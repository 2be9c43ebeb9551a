import type { Handlers } from './handler.ts'

export const filesHandlers: Handlers<'files'> = {
  browse: (query, { state }) => state.vault.browse(query),
  stat: ({ path }, { state }) => state.vault.stat(path),
  sources: (_, { state }) => state.vault.sources(),

  add({ sources, ...options }, { state, grants, task }) {
    const paths = sources.map((token) => grants.path(token, 'file', 'folder'))
    return state.vault.add(paths, options, task)
  },

  extract: ({ paths, out, ...options }, { state, grants, task }) =>
    state.vault.extract(paths, { ...options, out: grants.path(out, 'folder') }, task),
  remove: ({ paths }, { state, task }) => state.vault.remove(paths, task),
  move: ({ from, to }, { state, task }) => state.vault.move(from, to, task),
  relabel: ({ paths, label }, { state, task }) => state.vault.relabel(paths, label, task),
}
