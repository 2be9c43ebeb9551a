/** What crosses between the page and the main process. The preload imports it, so it loads no library. */
import { type ErrorCode, KeygroveError } from '../errors.ts'
import type { FileChange } from '../files.ts'
import type { Progress } from '../vault.ts'
import type { AppState, Command } from './app.ts'
import type { Grant } from './method.ts'

export const CHANNELS = { call: 'keygrove:call', event: 'keygrove:event', drop: 'keygrove:drop' } as const

export interface Call {
  group: string
  method: string
  input: unknown
  /** Names the call in progress events and in `app.cancel`. */
  taskId?: string
}

export type Envelope<Value = unknown> =
  { ok: true; value: Value } | { ok: false; code: ErrorCode; message: string }

export type AppEvent =
  | { type: 'state'; state: AppState }
  | { type: 'changed' }
  /** An edit that another program saved is in the vault. */
  | { type: 'saved'; change: FileChange }
  | { type: 'warning'; message: string }
  | { type: 'progress'; taskId: string; progress: Progress }
  | { type: 'command'; command: Command }

/** `window.keygrove`: all that the page can reach. */
export interface Bridge {
  call(call: Call): Promise<Envelope>
  /** Returns the way to stop listening. */
  listen(listener: (event: AppEvent) => void): () => void
  /** What the user last dropped on the window, once. */
  takeDrop(): Promise<Envelope<Grant[]>>
}

export function failure(error: unknown): Envelope {
  if (error instanceof KeygroveError) return { ok: false, code: error.code, message: error.message }
  const cause = error instanceof Error ? error.message : 'unknown cause'
  return { ok: false, code: 'io', message: `Something unexpected went wrong: ${cause}` }
}
