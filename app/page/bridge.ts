/** The page's `window.keygrove`: the few calls that the Files screen makes for a reader, answered in the page itself. */
import type { Task } from '../../main/engine/api.ts'
import type { PageVault } from '../../main/engine/browser.ts'
import { KeygroveError } from '../../shared/errors.ts'
import type { Viewable } from '../../shared/files.ts'
import type { AppState, OpenVault } from '../../shared/ipc/app.ts'
import { type AppEvent, failure } from '../../shared/ipc/bridge.ts'
import type { Contract, ReceivedBy, ResultOf } from '../../shared/ipc/contract.ts'
import type { Preview } from '../../shared/ipc/files.ts'
import { Tasks } from '../../shared/ipc/tasks.ts'
import { sized } from '../../shared/wording.ts'

/** A picture, a sound or a film is decrypted whole, into memory. */
const MAX_MEDIA_BYTES = 250_000_000

type Handlers = {
  [Group in keyof Contract]?: {
    [Name in keyof Contract[Group]]?: (
      input: ReceivedBy<Contract[Group][Name]>,
      task: Task,
    ) => ResultOf<Contract[Group][Name]> | Promise<ResultOf<Contract[Group][Name]>>
  }
}

const listeners = new Set<(event: AppEvent) => void>()
const send = (event: AppEvent): void => listeners.forEach((listener) => listener(event))
const tasks = new Tasks((taskId, progress) => send({ type: 'progress', taskId, progress }))
let opened: { vault: PageVault; info: OpenVault } | undefined
let shown = { url: '' }

export function openVault(): PageVault {
  if (!opened) throw new KeygroveError('locked', 'No files are open.')
  return opened.vault
}

function state(): AppState {
  return {
    phase: opened ? 'unlocked' : 'new',
    lockReason: null,
    isGuest: true,
    vault: opened?.info ?? null,
    pendingBundles: [],
    pendingReplies: [],
    leftBehind: [],
    settings: { theme: 'system', idleMinutes: 0, warnBeforeOpenWith: true },
    version: '',
    platform: 'page',
  }
}

export async function enter(vault: PageVault): Promise<void> {
  const { vaultId, name, user } = await vault.status()
  opened = { vault, info: { vaultId, name, user, role: 'reader', path: vault.path, sample: false } }
  send({ type: 'state', state: state() })
}

/** Runs work under the id that `runTask` gave it, which brings progress and Cancel. */
export function asTask<Result>(taskId: string, work: (task: Task) => Promise<Result>): Promise<Result> {
  return tasks.run(taskId, work)
}

async function preview(file: Viewable, task: Task): Promise<Preview> {
  URL.revokeObjectURL(shown.url)
  const mine = (shown = { url: '' })
  const media = await openVault().preview(file, task)
  if (!('type' in media)) return media
  const { kind, type, size } = media
  if (kind === 'pdf') return { kind, size }
  if (size > MAX_MEDIA_BYTES)
    throw new KeygroveError(
      'over-limit',
      `The page shows files of up to ${sized(MAX_MEDIA_BYTES)}. Save this one to open it.`,
    )
  const pieces: BlobPart[] = []
  for await (const piece of openVault().read(file)) {
    if (shown !== mine) throw new KeygroveError('cancelled', 'Another file is shown now.')
    pieces.push(piece as Uint8Array<ArrayBuffer>)
  }
  return { kind, url: (mine.url = URL.createObjectURL(new Blob(pieces, { type }))) }
}

/** Some browsers return from `print` before they have taken the page. */
function print(): Promise<boolean> {
  return new Promise((resolve) => {
    addEventListener('afterprint', () => resolve(true), { once: true })
    window.print()
  })
}

const handlers: Handlers = {
  app: {
    state,
    cancel: ({ taskId }) => tasks.cancel(taskId),
    copy: ({ text }) => navigator.clipboard.writeText(text),
    print,
    // Closing the page forgets everything.
    notePlace: () => undefined,
  },
  vaults: { status: () => openVault().status(), notices: () => openVault().notices() },
  files: {
    browse: (query) => openVault().browse(query),
    search: ({ text, folder }, task) => openVault().search(text, { folder }, task),
    preview: ({ file }, task) => preview(file, task),
    read: ({ file, ...range }) => openVault().readBytes(file, range),
  },
}

window.keygrove = {
  async call({ group, method, input, taskId }) {
    try {
      const handler = (
        handlers as Record<string, Record<string, (input: unknown, task: Task) => unknown> | undefined>
      )[group]?.[method]
      if (!handler) throw new KeygroveError('bad-input', 'This page cannot do that; the Keygrove app can.')
      return { ok: true, value: await tasks.run(taskId, (task) => handler(input, task)) }
    } catch (error) {
      return failure(error)
    }
  },
  listen(listener) {
    listeners.add(listener)
    return () => void listeners.delete(listener)
  },
  // The page reads what is dropped by itself.
  takeDrop: async () => ({ ok: true, value: [] }),
}
