/** The only way in from the page: checks the sender and the input, and answers with an envelope. */
import { ipcMain } from 'electron'
import { z } from 'zod'
import type { Task } from '../../main/engine/api.ts'
import { fs } from '../../main/engine/system.ts'
import { KeygroveError } from '../../shared/errors.ts'
import { CHANNELS, type Envelope, failure } from '../../shared/ipc/bridge.ts'
import { contract } from '../../shared/ipc/contract.ts'
import { type Grant, type Method, token } from '../../shared/ipc/method.ts'
import { isArrival } from './arrivals.ts'
import { APP_ORIGIN } from './csp.ts'
import type { Desktop } from './desktop.ts'
import { appHandlers } from './handlers/app.ts'
import { careHandlers } from './handlers/care.ts'
import { copiesHandlers } from './handlers/copies.ts'
import { filesHandlers } from './handlers/files.ts'
import type { Context, Handlers } from './handlers/handler.ts'
import { historyHandlers } from './handlers/history.ts'
import { peopleHandlers } from './handlers/people.ts'
import { policyHandlers } from './handlers/policy.ts'
import { repliesHandlers } from './handlers/replies.ts'
import { vaultsHandlers } from './handlers/vaults.ts'

const handlers: { [Group in keyof typeof contract]: Handlers<Group> } = {
  app: appHandlers,
  vaults: vaultsHandlers,
  files: filesHandlers,
  history: historyHandlers,
  policy: policyHandlers,
  people: peopleHandlers,
  care: careHandlers,
  copies: copiesHandlers,
  replies: repliesHandlers,
}

const callSchema = z.object({
  group: z.string(),
  method: z.string(),
  input: z.unknown(),
  taskId: token.optional(),
})

/** Own properties only: `constructor` is no method. */
function find<Value>(table: Record<string, Record<string, Value>>, group: string, method: string): Value {
  const members = Object.hasOwn(table, group) ? table[group] : undefined
  const found = members && Object.hasOwn(members, method) ? members[method] : undefined
  if (!found) throw new KeygroveError('bad-input', 'Keygrove does not know that request.')
  return found
}

/** The message names the field and never its value, which may be a secret. */
function parse<Value>(schema: z.ZodType<Value>, input: unknown): Value {
  const result = schema.safeParse(input)
  if (result.success) return result.data
  const field = result.error.issues[0]?.path.join('.') || 'input'
  throw new KeygroveError(
    'bad-input',
    `The request was refused: its ${field} is missing, too long or not valid.`,
  )
}

async function dispatch(desktop: Desktop, message: unknown): Promise<unknown> {
  const call = parse(callSchema, message)
  const method = find<Method>(contract, call.group, call.method)
  const handler = find<(input: never, context: Context) => unknown>(handlers, call.group, call.method)
  const input = parse(method.input, call.input) as never
  const { state, grants } = desktop
  const asked = state.openId
  function answer(task: Task): unknown {
    const run = async (): Promise<unknown> => handler(input, { desktop, state, grants, task })
    // A vault takes one writer at a time, so a change waits for those before it instead of being refused.
    if (!method.writes || call.group === 'vaults') return run()
    if (desktop.turns.isBusy) task.onProgress?.({ phase: 'wait', unit: 'items', done: 0, total: 0 })
    return desktop.turns.take(task.signal, async () => {
      if (state.openId !== asked)
        throw new KeygroveError('cancelled', 'The vault was closed, so the change was not made.')
      return run()
    })
  }
  try {
    return await desktop.tasks.run(call.taskId, answer)
  } finally {
    if (method.writes) desktop.send({ type: 'changed' })
  }
}

/** Bundles and replies dropped on their own are opened, wherever they land. */
async function grantDrop({ arrivals, grants, state }: Desktop, message: unknown): Promise<Grant[]> {
  const paths = parse(z.array(z.string().min(1)).min(1), message)
  if (paths.every(isArrival)) {
    arrivals.add(paths)
    return []
  }
  const stats = await Promise.all(paths.map((path) => fs.promises.stat(path).catch(() => null)))
  if (!state.unlocked) return []
  return paths.map((path, index) => grants.issue(path, stats[index]?.isDirectory() ? 'folder' : 'file'))
}

export function startIpc(desktop: Desktop): void {
  const serve = (channel: string, answer: (desktop: Desktop, message: unknown) => Promise<unknown>): void =>
    ipcMain.handle(channel, async ({ senderFrame }, message: unknown): Promise<Envelope> => {
      try {
        if (
          senderFrame !== desktop.window.webContents.mainFrame ||
          !senderFrame.url.startsWith(`${APP_ORIGIN}/`)
        ) {
          throw new KeygroveError('no-access', 'The request did not come from Keygrove’s window.')
        }
        return { ok: true, value: await answer(desktop, message) }
      } catch (error) {
        return failure(error)
      }
    })
  serve(CHANNELS.call, dispatch)
  serve(CHANNELS.drop, grantDrop)
}
