import { join } from 'node:path'
import { dialog, type OpenDialogOptions, shell } from 'electron'
import { ownNames } from '../../../main/engine/input.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import { copyText } from '../clipboard.ts'
import { endedAt, lastFolder } from '../last-folder.ts'
import { setKeyringAside } from '../start-again.ts'
import type { Handlers } from './handler.ts'

export const appHandlers: Handlers<'app'> = {
  state: (_, { desktop }) => desktop.describe(),
  ownNames: (_, { state }) => ownNames(state.unlocked ? state.session.knownVaults() : []),
  setPassphrase: ({ passphrase }, { desktop, state }) =>
    state.unlock(() => desktop.engine.createKeyring(passphrase)),
  unlock: ({ passphrase }, { desktop, state }) => state.unlock(() => desktop.engine.unlock(passphrase)),

  async visit({ file, words }, { desktop, state, grants }) {
    const bundle = grants.path(file, 'file')
    await state.unlock(async () => {
      const session = desktop.engine.admitGuest()
      await session
        .importBundle(bundle, words)
        .catch((error: unknown) => session.lock().then(() => Promise.reject(error)))
      return session
    })
    desktop.guestBundle = bundle
  },

  async remember({ passphrase }, { desktop, state }) {
    await state.session.remember(passphrase)
    desktop.guestBundle = undefined
    desktop.publish()
  },

  async changePassphrase({ current, passphrase }, { desktop, state }) {
    const { session } = state
    // Someone at an unattended, unlocked window must not be able to shut its user out.
    await (await desktop.engine.unlock(current)).lock()
    await session.changePassphrase(passphrase)
  },

  startAgain: (_, { desktop, state }) => state.whileLocked(() => setKeyringAside(desktop.profile)),
  lock: (_, { state }) => state.lock('hand'),
  notePlace: (place, { state }) => void (state.openId && state.wayBack.note(place)),
  closeVault: (_, { state }) => state.closeVault(),
  updateSettings: (changes, { desktop }) => desktop.updateSettings(changes),
  cancel: ({ taskId }, { desktop }) => desktop.tasks.cancel(taskId),

  async choose({ kind, multiple, title, button, filters }, { desktop, grants }) {
    const properties: OpenDialogOptions['properties'] =
      kind === 'file' ? ['openFile'] : ['openDirectory', 'createDirectory']
    properties.push('dontAddToRecent')
    if (multiple) properties.push('multiSelections')
    const options = {
      title,
      message: title,
      buttonLabel: button,
      filters,
      properties,
      defaultPath: await lastFolder(),
    }
    const { canceled, filePaths } = await dialog.showOpenDialog(desktop.window, options)
    if (!canceled) endedAt(filePaths[0])
    return canceled ? [] : filePaths.map((path) => grants.issue(path, kind))
  },

  async chooseSave({ defaultName, title, button, filters }, { desktop, grants }) {
    const { canceled, filePath } = await dialog.showSaveDialog(desktop.window, {
      title,
      buttonLabel: button,
      filters,
      // A name and never a path: the page does not choose the folder.
      defaultPath: join(
        (await lastFolder()) ?? '',
        defaultName.replace(/[\\/:*?"<>|\x00-\x1f]|^\.\.$/g, '_'),
      ),
      properties: ['createDirectory', 'showOverwriteConfirmation', 'dontAddToRecent'],
    })
    if (!canceled) endedAt(filePath)
    return canceled || !filePath ? null : grants.issue(filePath, 'save')
  },

  reveal: ({ token }, { grants }) => shell.showItemInFolder(grants.path(token, 'file', 'folder', 'save')),
  receive: ({ token }, { desktop, grants }) => desktop.arrivals.add([grants.path(token, 'file')]),
  dismiss: ({ token }, { desktop }) => desktop.arrivals.dismiss(token),
  copy: ({ text, secret }) => copyText(text, secret ?? false),

  print: (_, { desktop }) =>
    new Promise((resolve, reject) =>
      desktop.window.webContents.print({}, (printed, reason) => {
        if (printed || /cancel/i.test(reason)) resolve(printed)
        else
          reject(new KeygroveError('io', `Nothing was printed (${reason}). Check that a printer is set up.`))
      }),
    ),
}
