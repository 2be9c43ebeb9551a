import { shell } from 'electron'
import { folderNamed, idAt } from '../locate.ts'
import type { Handlers } from './handler.ts'

export const careHandlers: Handlers<'care'> = {
  verify: (_, { state, task }) => state.vault.verify(task),
  repair: (options, { state, task }) => state.vault.repair(options, task),
  reencrypt: (_, { state, task }) => state.vault.reencrypt(task),

  async backup({ folder }, { desktop, state, grants, task }) {
    const { vault } = state
    const chosen = grants.path(folder, 'folder')
    // Under a name of its own, a backup is not mistaken for the vault on another drive.
    const target = (await idAt(desktop.engine, chosen))
      ? chosen
      : folderNamed(chosen, `${(await vault.summary()).name} backup`)
    return { ...(await vault.backup(target, task)), copy: grants.issue(target, 'folder') }
  },

  reveal: (_, { state }) => shell.showItemInFolder(state.vault.path),
  summary: (_, { state }) => state.vault.summary(),
  confirmNewest: (_, { state }) => state.vault.confirmNewest(),
  restore: (options, { state, task }) => state.vault.restore(options, task),
}
