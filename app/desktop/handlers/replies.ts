import { dirname, join } from 'node:path'
import { dialog } from 'electron'
import { safeName, STRICTEST_RULES } from '../../../main/engine/system.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import type { WaitingReply } from '../../../shared/ipc/replies.ts'
import { REPLY_EXTENSION, replyName } from '../../../shared/page.ts'
import { isReply } from '../arrivals.ts'
import { filesIn, mountedDrives } from '../drives.ts'
import { findCopy } from '../locate.ts'
import type { Context, Handlers } from './handler.ts'
import { undoable } from './undoable.ts'

const MOST_LOOKED_AT = 200
/** It is another vault's, its drive has just gone, or it was accepted before. */
const NO_CONCERN = ['bad-input', 'io', 'exists']

/** Each share's folder, the vault's folder in it and the top of its drive; and the folder that holds the vault itself. */
async function replyFiles({ desktop, state: { vault } }: Context): Promise<string[]> {
  const shares = (await vault.copies()).filter(({ kind }) => kind === 'share')
  const found = (await Promise.all(shares.map((share) => findCopy(desktop.engine, share)))).filter(
    (path) => path !== null,
  )
  const drives =
    found.length > 0
      ? (await mountedDrives()).filter((drive) => found.some((path) => path.startsWith(drive)))
      : []
  const folders = new Set([
    ...found.flatMap((path) => [path, join(path, 'vault')]),
    ...drives,
    dirname(vault.path),
  ])
  return (await Promise.all([...folders].map(filesIn))).flat().filter(isReply).slice(0, MOST_LOOKED_AT)
}

export const repliesHandlers: Handlers<'replies'> = {
  async send({ sources }, { desktop, state, grants, task }) {
    const { vault } = state
    const { canceled, filePath } = await dialog.showSaveDialog(desktop.window, {
      title: 'Save the reply',
      defaultPath: join(
        dirname(vault.path),
        safeName(replyName(state.describe().vault?.user ?? ''), STRICTEST_RULES),
      ),
      filters: [{ name: 'Keygrove replies', extensions: [REPLY_EXTENSION.slice(1)] }],
      properties: ['createDirectory', 'dontAddToRecent'],
    })
    if (canceled || !filePath) return null
    const paths = sources.map((token) => grants.path(token, 'file', 'folder'))
    const sent = await vault.reply(paths, isReply(filePath) ? filePath : filePath + REPLY_EXTENSION, task)
    return { ...sent, saved: grants.issue(sent.file, 'file') }
  },

  async waiting(_, context) {
    const { state, grants } = context
    const waiting = new Map<string, WaitingReply>()
    for (const path of await replyFiles(context)) {
      try {
        const { id, from, files, acceptedAt } = await state.vault.showReply(path, { isGlance: true })
        if (!acceptedAt) waiting.set(id, { file: grants.issue(path, 'file'), from, files: files.length })
      } catch (error) {
        if (!(error instanceof KeygroveError) || error.code === 'locked') throw error
        if (!NO_CONCERN.includes(error.code))
          waiting.set(path, { file: grants.issue(path, 'file'), problem: error.message })
      }
    }
    return [...waiting.values()]
  },

  show: ({ file }, { state, grants, task }) => state.vault.showReply(grants.path(file, 'file'), {}, task),
  accept: ({ file, ...options }, { state: { vault }, grants, task }) =>
    undoable(vault, () => vault.acceptReply(grants.path(file, 'file'), options, task)),
}
