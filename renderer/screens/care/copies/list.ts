import { useEffect, useState } from 'react'
import type { ListedCopy } from '../../../../shared/ipc/copies.ts'
import { api } from '../../../lib/api.ts'
import { useQuery } from '../../../lib/query.ts'

const LOOK_AGAIN_MS = 2000

/** It keeps looking, so that plugging a drive in is enough. */
export function useCopies(): ListedCopy[] {
  const [round, setRound] = useState(0)
  const { data, loading } = useQuery(() => api.copies.list(), round)
  useEffect(() => {
    if (loading || !data?.length) return
    const timer = setTimeout(() => setRound(round + 1), LOOK_AGAIN_MS)
    return () => clearTimeout(timer)
  }, [data, loading, round])
  return data ?? []
}
