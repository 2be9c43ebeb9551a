import { basename } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { shell } from 'electron'
import type { Vault } from '../../../main/engine/api.ts'
import { hasCode, KeygroveError } from '../../../shared/errors.ts'
import { cleanPath, folderOf, isValidPath, joinPath, nameOf } from '../../../shared/paths.ts'
import type { Skipped } from '../../../shared/vault.ts'
import { asReason } from '../../../shared/wording.ts'
import { refuseRunnable } from '../open-with/opened-files.ts'
import { Turns } from '../turns.ts'
import type { Context, Handlers } from './handler.ts'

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

const turns = new Turns()

/** A vault takes one writer at a time, so a change waits for those before it instead of being refused. */
function inTurn<Input, Result>(change: (input: Input, vault: Vault, context: Context) => Promise<Result>) {
  return (input: Input, context: Context): Promise<Result> => {
    const { vault } = context.state
    return turns.take(context.task.signal, () => change(input, vault, context))
  }
}

export const filesHandlers: Handlers<'files'> = {
  browse: (query, { state }) => state.vault.browse(query),
  stat: ({ path }, { state }) => state.vault.stat(path),
  sources: (_, { state }) => state.vault.sources(),
  preview: ({ path }, { desktop, state }) => desktop.previews.open(state.vault, path),
  checkOpenWith: ({ path }, { state }) => refuseRunnable(state.vault, path),

  async existing({ paths }, { state }) {
    const found: string[] = []
    for (const path of paths) if (await exists(state.vault, path)) found.push(path)
    return found
  },

  async openWith({ path }, { desktop, state, task }) {
    const file = await desktop.opened.write(state.vault, path, task)
    const failure = await Promise.race([shell.openPath(file), setTimeout(LAUNCH_WAIT_MS, '')])
    if (failure) {
      throw new KeygroveError('io', `No app could open “${nameOf(path)}” (${failure}). Extract it instead.`)
    }
  },

  add: inTurn(({ sources, ...options }, vault, { grants, task }) => {
    const paths = sources.map((token) => grants.path(token, 'file', 'folder'))
    return vault.add(paths, options, task)
  }),

  update: inTurn(async ({ path, prune }, vault, { task }) => {
    const known = (await vault.sources()).find((source) => source.path === path)
    // A source that was reached through a link has another name on disk, and would arrive under that one.
    if (!known || basename(known.source) !== nameOf(path)) {
      throw new KeygroveError('not-found', `Keygrove does not know where “${path}” came from. Add it again.`)
    }
    const { source, label, to, exclude } = known
    return vault.add([source], { label, to, exclude, prune }, task)
  }),

  extract: ({ paths, out, ...options }, { state, grants, task }) =>
    state.vault.extract(paths, { ...options, out: grants.path(out, 'folder') }, task),
  remove: inTurn(({ paths }, vault, { task }) => vault.remove(paths, task)),
  relabel: inTurn(({ paths, label }, vault, { task }) => vault.relabel(paths, label, task)),

  rename: inTurn(async ({ path, name }, vault, { task }) => {
    if (name.includes('/') || !isValidPath(name)) {
      throw new KeygroveError('bad-input', 'A name cannot be empty, “.” or “..”, or hold a slash.')
    }
    const to = joinPath(folderOf(path), name)
    // The engine would move the item into a folder of that name.
    if (to !== path && (await exists(vault, to))) {
      throw new KeygroveError('exists', `“${name}” is already in this folder. Choose another name.`)
    }
    await vault.move(path, to, task)
  }),

  move: inTurn(async ({ paths, folder }, vault, { task }) => {
    const into = `${cleanPath(folder)}/`
    const skipped: Skipped[] = []
    for (const [done, path] of paths.entries()) {
      task.onProgress?.({ phase: 'commit', unit: 'items', done, total: paths.length })
      try {
        await vault.move(path, into, { signal: task.signal })
      } catch (error) {
        if (paths.length === 1 || !hasCode(error, 'exists', 'bad-input', 'not-found')) throw error
        skipped.push({ path, reason: asReason(error.message) })
      }
    }
    return { moved: paths.length - skipped.length, skipped }
  }),
}
