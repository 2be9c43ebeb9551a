import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { shell } from 'electron'
import type { Vault } from '../../../main/engine/api.ts'
import { fs, ioError, refuseInsideVault } from '../../../main/engine/system.ts'
import { hasCode, KeygroveError } from '../../../shared/errors.ts'
import type { AddResult } from '../../../shared/files.ts'
import type { Added } from '../../../shared/ipc/files.ts'
import {
  cleanPath,
  folderOf,
  isValidPath,
  joinPath,
  nameOf,
  nearestIn,
  rebased,
} from '../../../shared/paths.ts'
import type { Grants } from '../grants.ts'
import { refuseRunnable } from '../open-with/refuse.ts'
import type { Handlers } from './handler.ts'
import { undoable } from './undoable.ts'

/** On Linux, `shell.openPath` may never answer. */
const LAUNCH_WAIT_MS = 1500

async function exists(vault: Vault, path: string): Promise<boolean> {
  const valid = cleanPath(path)
  try {
    await vault.stat(valid)
    return true
  } catch (error) {
    // For a valid path, `bad-input` says that it is a folder.
    if (hasCode(error, 'not-found', 'no-access', 'bad-input')) return error.code === 'bad-input'
    throw error
  }
}

/** The path of a new name in a folder. */
async function freePath(vault: Vault, folder: string, name: string): Promise<string> {
  if (name.includes('/') || !isValidPath(name)) {
    throw new KeygroveError('bad-input', 'A name cannot be empty, “.” or “..”, or hold a slash.')
  }
  const path = joinPath(folder, name)
  if (await exists(vault, path))
    throw new KeygroveError('exists', `“${name}” is already in this folder. Choose another name.`)
  return path
}

function saveAs(path: string, pieces: AsyncIterable<Uint8Array> | Uint8Array[]): Promise<void> {
  return fs.promises.writeFile(path, pieces, { mode: 0o600 }).catch((error: unknown) => {
    throw ioError(error, `write ${path}`)
  })
}

const pathsOf = (grants: Grants, tokens: string[]): string[] =>
  tokens.map((token) => grants.path(token, 'file', 'folder'))

async function added(vault: Vault, add: () => Promise<AddResult>): Promise<Added> {
  const { changes: _changes, ...result } = await undoable(vault, add)
  return result
}

export const filesHandlers: Handlers<'files'> = {
  browse: (query, { state }) => state.vault.browse(query),
  stat: ({ path }, { state }) => state.vault.stat(path),
  sources: (_, { state }) => state.vault.sources(),
  forgetSource: ({ path }, { state }) => state.vault.forgetSource(path),
  markSeen: (_, { state }) => state.vault.beginVisit(),
  search: ({ text, ...within }, { state, task }) => state.vault.search(text, within, task),
  preview: ({ file }, { desktop, state, task }) => desktop.previews.open(state.vault, file, task),
  async saveAttachment({ file, to }, { state: { vault }, grants }) {
    const path = grants.path(to, 'save')
    refuseInsideVault(path, vault.path)
    await saveAs(path, [await vault.readBytes(file, { length: Infinity })])
  },
  read: ({ file, ...range }, { state }) => state.vault.readBytes(file, range),
  checkOpenWith: ({ path }, { state }) => refuseRunnable(state.vault, path),

  async existing({ paths }, { state }) {
    const found: string[] = []
    for (const path of paths) if (await exists(state.vault, path)) found.push(path)
    return found
  },

  async openWith({ path }, { desktop, state, task }) {
    const { vault, session } = state
    // What is saved in the copy could not be kept for a guest.
    if (session.isGuest)
      throw new KeygroveError('passphrase-needed', 'Choose an app passphrase first, or extract the file.')
    const file = await desktop.opened.write(vault, path, task, (await vault.status()).writable)
    const failure = await Promise.race([shell.openPath(file), setTimeout(LAUNCH_WAIT_MS, '')])
    if (failure) {
      throw new KeygroveError('io', `No app could open “${nameOf(path)}” (${failure}). Extract it instead.`)
    }
  },

  outline: ({ sources, ...options }, { state, grants, task }) =>
    state.vault.outline(pathsOf(grants, sources), options, task),
  async wouldReplace({ sources, ...options }, { state, grants, task }) {
    const { changes } = await state.vault.add(pathsOf(grants, sources), { ...options, dryRun: true }, task)
    return changes.filter(({ fromElsewhere }) => fromElsewhere).map(({ path }) => path)
  },
  add: ({ sources, ...options }, { state: { vault }, grants, task }) =>
    added(vault, () => vault.add(pathsOf(grants, sources), options, task)),
  tryUpdate: (options, { state, task }) => state.vault.update({ ...options, dryRun: true }, task),
  update: (options, { state: { vault }, task }) => added(vault, () => vault.update(options, task)),

  async release({ path: typed, label }, { state: { vault }, task }) {
    const path = cleanPath(typed)
    const known = nearestIn(new Map((await vault.sources()).map((source) => [source.path, source])), path)
    if (!known)
      throw new KeygroveError('not-found', `Keygrove does not know where “${path}” came from. Add it again.`)
    const file = join(known.source, rebased(path, known.path, ''))
    // The page names only what an update has listed, and never a place of its own choice.
    const { changes } = await vault.update({ path, dryRun: true }, task)
    if (!changes.some((change) => change.path === path && change.action === 'held'))
      throw new KeygroveError('changed', `“${path}” is no longer held back.`)
    return added(vault, () => vault.add([file], { label, to: folderOf(path) }, task))
  },

  extract: ({ paths, out, ...options }, { state, grants, task }) =>
    state.vault.extract(paths, { ...options, out: grants.path(out, 'folder') }, task),
  remove: ({ paths, forever }, { state: { vault }, task }) =>
    undoable(vault, () => vault.remove(paths, { forever }, task)),
  tryRelabel: ({ paths, label }, { state }) => state.vault.relabel(paths, label, { dryRun: true }),
  relabel: ({ paths, label, keepNarrower }, { state: { vault }, task }) =>
    undoable(vault, () => vault.relabel(paths, label, { keepNarrower }, task)),
  tryMove: ({ paths, folder }, { state }) => state.vault.move(paths, folder, { into: true, dryRun: true }),
  move: ({ paths, folder, takeLabel }, { state: { vault }, task }) =>
    undoable(vault, () => vault.move(paths, folder, { into: true, takeLabel }, task)),
  rename: ({ path, name }, { state: { vault }, task }) =>
    undoable(vault, async () => vault.move([path], await freePath(vault, folderOf(path), name), {}, task)),
  makeFolder: ({ folder, name, label }, { state: { vault }, task }) =>
    undoable(vault, async () => {
      await vault.makeFolder(await freePath(vault, folder, name), label, task)
      return {}
    }),

  kept: (_, { desktop, state }) =>
    state.session.keeper.list().map((file) => ({ ...file, problem: desktop.saves.problems.get(file.id) })),
  storeKept: ({ id, label }, { desktop, state: { vault }, task }) =>
    undoable(vault, () => desktop.saves.undisturbed(() => vault.storeKept(id, label, task))),
  discardKept: ({ id }, { desktop, state: { session } }) =>
    desktop.saves.undisturbed(() => session.keeper.discard(id)),
  async saveKept({ id, to }, { desktop, state, grants }) {
    const [path, { keeper }] = [grants.path(to, 'save'), state.session]
    if (state.openId) refuseInsideVault(path, state.vault.path)
    await desktop.saves.undisturbed(() => saveAs(path, keeper.read(id)))
  },
}
