import { KeygroveError } from '../../../shared/errors.ts'
import type { Handlers } from './handler.ts'

export const vaultsHandlers: Handlers<'vaults'> = {
  known: (_, { state }) => state.session.knownVaults(),
  create: ({ folder, ...options }, { state, grants }) =>
    state.session.createVault(grants.path(folder, 'folder'), options),
  open: ({ folder }, { state, grants }) => state.openVault(grants.path(folder, 'folder')),

  openKnown({ vaultId }, { state }) {
    const path = state.session.knownVaults().find((known) => known.vaultId === vaultId)?.path
    if (!path)
      throw new KeygroveError('not-found', 'Keygrove does not know where this vault is. Choose its folder.')
    return state.openVault(path)
  },

  importBundle: ({ file, passphrase }, { state, grants }) =>
    state.session.importBundle(grants.path(file, 'file'), passphrase),
  recover: ({ folder, phrase }, { state, grants }) =>
    state.session.recover(grants.path(folder, 'folder'), phrase),
  status: (_, { state }) => state.vault.status(),
  notices: (_, { state }) => state.vault.notices(),
}
