/** The IPC contract as plain functions: `await api.files.browse({ ... })`. A failure is a KeygroveError. */
import { KeygroveError } from '../../shared/errors.ts'
import type { AppEvent, Bridge, Envelope } from '../../shared/ipc/bridge.ts'
import type { Contract, ResultOf, SentTo } from '../../shared/ipc/contract.ts'

declare global {
  interface Window {
    keygrove: Bridge
  }
}

export type Api = {
  [Group in keyof Contract]: {
    [Name in keyof Contract[Group]]: (
      input: SentTo<Contract[Group][Name]>,
    ) => Promise<ResultOf<Contract[Group][Name]>>
  }
}

export function unwrap<Value>(envelope: Envelope<Value>): Value {
  if (envelope.ok) return envelope.value
  throw new KeygroveError(envelope.code, envelope.message)
}

const lookup = (member: (name: string) => unknown): object =>
  new Proxy({}, { get: (_, name) => member(String(name)) })

/** Calls made with a `taskId` report progress and can be cancelled. */
export function createApi(taskId?: string): Api {
  return lookup((group) =>
    lookup(
      (method) => async (input: unknown) =>
        unwrap(await window.keygrove.call({ group, method, input, taskId })),
    ),
  ) as Api
}

export const api: Api = createApi()

/** Returns the way to stop listening. */
export function onEvent<Type extends AppEvent['type']>(
  type: Type,
  listener: (event: Extract<AppEvent, { type: Type }>) => void,
): () => void {
  return window.keygrove.listen((event) => {
    if (event.type === type) listener(event as Extract<AppEvent, { type: Type }>)
  })
}
