import { useEffect, useEffectEvent, useState } from 'react'
import { onEvent } from './api.ts'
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

/** Loads now, when `key` (plain data) changes, and after every write. */
export function useQuery<Value>(load: () => Promise<Value>, key: unknown = null): Query<Value> {
  const id = JSON.stringify(key)
  const current = useStore(revision)
  const [answer, setAnswer] = useState<{ id: string; data?: Value; error?: unknown }>()
  const start = useEffectEvent(load)

  useEffect(() => {
    let wanted = true
    start().then(
      (data) => wanted && setAnswer({ id, data }),
      (error: unknown) => wanted && setAnswer({ id, error }),
    )
    return () => {
      wanted = false
    }
  }, [id, current])

  return { data: answer?.data, error: answer?.error, loading: answer?.id !== id }
}
