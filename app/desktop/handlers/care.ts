import { dirname } from 'node:path'
import { shell } from 'electron'
import { folderNamed, vaultMeantBy } from '../locate.ts'
import type { Handlers } from './handler.ts'

export const careHandlers: Handlers<'care'> = {
  verify: (_, { state, task }) => state.vault.verify(task),

  async repair({ from, ...options }, { desktop, state: { vault }, grants, task }) {
    const other = from && (await vaultMeantBy(desktop.engine, grants.path(from, 'folder'), vault.vaultId))
    return vault.repair({ ...options, from: other }, task)
  },

  reencrypt: (_, { state, task }) => state.vault.reencrypt(task),
  reveal: (_, { state }) => shell.showItemInFolder(state.vault.path),
  summary: (_, { state }) => state.vault.summary(),
  confirmNewest: (_, { state }) => state.vault.confirmNewest(),
  tryRestore: (_, { state, task }) => state.vault.restore({ dryRun: true }, task),
  restore: (options, { state, task }) => state.vault.restore(options, task),

  async rekey({ parent, without }, { desktop, state, grants, task }) {
    const { vault } = state
    const { name } = await vault.summary()
    const folder = parent ? grants.path(parent, 'folder') : dirname(vault.path)
    let path = folderNamed(folder, name)
    for (let number = 2; !(await desktop.engine.isVacant(path)); number++)
      path = folderNamed(folder, `${name} ${number}`)
    const { vaultId } = await vault.rekey(path, { without }, task)
    desktop.unsavedPhrases.add(vaultId)
    return { vaultId }
  },
}
