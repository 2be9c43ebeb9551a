import { dirname } from 'node:path'
import { app } from 'electron'
import { KeygroveError } from '../../../shared/errors.ts'
import { copyAround, findKnown, folderNamed, idAt, locate, vaultMeantBy } from '../locate.ts'
import { prepareSample, samplePath } from '../sample.ts'
import type { Handlers } from './handler.ts'

export const vaultsHandlers: Handlers<'vaults'> = {
  known: (_, { desktop, state }) =>
    Promise.all(
      state.session.knownVaults().map(async (known) => ({
        ...(await locate(desktop.engine, known)),
        sample: known.path === samplePath(),
      })),
    ),

  async create({ parent, ...options }, { desktop, state, grants }) {
    const path = folderNamed(parent ? grants.path(parent, 'folder') : app.getPath('documents'), options.name)
    const { vaultId } = await state.session.createVault(path, options)
    desktop.unsavedPhrases.add(vaultId)
    await state.openVault(path)
  },

  unsavedPhrase: (_, { desktop, state: { session, vault } }) =>
    desktop.unsavedPhrases.has(vault.vaultId) ? session.recoveryPhrase(vault.vaultId) : null,
  phraseSaved: (_, { desktop, state }) => desktop.unsavedPhrases.delete(state.vault.vaultId),
  forget: ({ vaultId }, { state }) => state.session.forgetPlace(vaultId),

  async open({ folder, vaultId }, { desktop: { engine }, state, grants }) {
    const path = await vaultMeantBy(engine, grants.path(folder, 'folder'), vaultId)
    if (vaultId && ((await idAt(engine, path)) ?? vaultId) !== vaultId)
      throw new KeygroveError('no-access', `${path} holds another vault; choose a different folder.`)
    await state.openVault(path, { hasMoved: vaultId !== undefined })
  },

  async openKnown({ vaultId }, { desktop, state }) {
    const path = await findKnown(desktop.engine, state.session, vaultId)
    if (!path)
      throw new KeygroveError(
        'not-found',
        'This vault was not found. Plug in its drive, or locate its folder.',
      )
    await state.openVault(path, { hasMoved: true })
  },

  async openSample(_, { state }) {
    await prepareSample(state.session)
    await state.openVault(samplePath())
  },

  importBundle: ({ file, passphrase }, { state, grants }) =>
    state.session.importBundle(grants.path(file, 'file'), passphrase),

  async openForBundle({ file, folder, vaultId }, { desktop, state, grants }) {
    const bundle = grants.path(file, 'file')
    const around = [
      ...(folder ? [grants.path(folder, 'folder')] : []),
      dirname(bundle),
      dirname(dirname(bundle)),
    ]
    const path =
      (await copyAround(desktop.engine, vaultId, around)) ??
      (await findKnown(desktop.engine, state.session, vaultId))
    if (path) await state.openVault(path)
    return path !== null
  },

  async recover({ folder, phrase }, { desktop, state, grants }) {
    const path = await vaultMeantBy(desktop.engine, grants.path(folder, 'folder'))
    const { vaultId } = await state.session.recover(path, phrase)
    desktop.unsavedPhrases.delete(vaultId)
    await state.openVault(path)
  },

  status: (_, { state }) => state.vault.status(),
  notices: (_, { state }) => state.vault.notices(),
}
