import { useEffect, useEffectEvent, useState } from 'react'
import { type Api, api, createApi, onEvent } from './api.ts'
import { createStore, useStore } from './store.ts'

const revision = createStore(0)

/** Makes every query load again. */
export function refresh(): void {
  revision.set(revision.get() + 1)
}

onEvent('changed', refresh)
// The command or a sync client may have changed the vault meanwhile.
window.addEventListener('focus', refresh)

export interface Query<Value> {
  /** The last answer stays while the next one loads. */
  data: Value | undefined
  error: unknown
  /** True until there is an answer for the current key. */
  loading: boolean
}

/** Loads when `key` or `round` changes. `stop` is told the task of a load that is no longer wanted. */
function useLoad<Value>(
  load: (taskId: string) => Promise<Value>,
  key: unknown,
  round: number,
  stop?: (taskId: string) => void,
): Query<Value> {
  const id = JSON.stringify(key)
  const [answer, setAnswer] = useState<{ id: string; data?: Value; error?: unknown }>()
  const start = useEffectEvent(load)

  useEffect(() => {
    const taskId = crypto.randomUUID()
    let wanted = true
    start(taskId).then(
      (data) => wanted && setAnswer({ id, data }),
      (error: unknown) => wanted && setAnswer({ id, error }),
    )
    return () => {
      wanted = false
      stop?.(taskId)
    }
  }, [id, round, stop])

  return { data: answer?.data, error: answer?.error, loading: answer?.id !== id }
}

/** Loads now, when `key` (plain data) changes, and after every write. */
export function useQuery<Value>(load: () => Promise<Value>, key: unknown = null): Query<Value> {
  return useLoad(() => load(), key, useStore(revision))
}

const cancel = (taskId: string): void => void api.app.cancel({ taskId })

/**
 * For an answer that takes a walk of the user's folders, or the reading of a document. It loads when `key` changes, and not when the window
 * gets the focus. A load that is no longer wanted is cancelled.
 */
export function useTrial<Value>(load: (api: Api) => Promise<Value>, key: unknown): Query<Value> {
  return useLoad((taskId) => load(createApi(taskId)), key, 0, cancel)
}

const LOOK_AGAIN_MS = 2000

/** A query that keeps looking, so that plugging a drive in is enough. */
export function usePolling<Value>(load: () => Promise<Value>): Value | undefined {
  const [round, setRound] = useState(0)
  const { data, loading } = useQuery(load, round)
  useEffect(() => {
    if (loading) return
    const timer = setTimeout(() => setRound(round + 1), LOOK_AGAIN_MS)
    return () => clearTimeout(timer)
  }, [loading, round])
  return data
}
