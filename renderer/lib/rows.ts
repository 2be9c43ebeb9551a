/** Where a virtual table gets its rows: an array, or pages from the main process. */
import { useState } from 'react'
import { useQuery } from './query.ts'

export interface Rows<Row> {
  count: number
  /** Undefined while the row is on its way. */
  at(index: number): Row | undefined
  /** The table says which rows are in view. */
  show?(first: number, last: number): void
  slice(start: number, end: number): Promise<Row[]>
}

export function rowsOf<Row>(all: readonly Row[]): Rows<Row> {
  return { count: all.length, at: (index) => all[index], slice: async (start, end) => all.slice(start, end) }
}

interface Answer<Row> {
  total: number
  rows: Row[]
  partial?: true
}

const PAGE = 100
const LARGEST_REQUEST = 10_000

/** Holds only the pages around the view. `key` is as for `useQuery`. A new list may first come in part, at a `glance`. */
export function usePagedRows<Row>(
  load: (page: { offset: number; limit: number; glance?: boolean }) => Promise<Answer<Row>>,
  key: unknown,
): Rows<Row> & {
  loading: boolean
  /** The rows are some of the list, whose rest is loading. */
  isPartial?: boolean
  error: unknown
  /** Among the rows that are held; -1 if none matches. */
  findIndex(matches: (row: Row) => boolean): number
} {
  const id = JSON.stringify(key)
  const [view, setView] = useState({ offset: 0, limit: 2 * PAGE })
  const [answered, setAnswered] = useState<{ id: string; glances: number }>()
  const { data, error } = useQuery(async () => {
    const glance = answered?.id !== id && view.offset === 0
    return { id, offset: view.offset, ...(await load({ ...view, glance })) }
  }, [id, view, answered?.glances ?? 0])
  // Counting a glance loads the list again, in full.
  if (data && data.id !== answered?.id)
    setAnswered({ id: data.id, glances: (answered?.glances ?? 0) + (data.partial ? 1 : 0) })
  if (data?.partial)
    return {
      ...rowsOf(data.rows),
      error,
      loading: true,
      isPartial: true,
      findIndex: (matches) => data.rows.findIndex(matches),
    }
  return {
    error,
    loading: !error && data?.id !== id,
    count: data?.total ?? 0,
    at: (index) => data?.rows[index - data.offset],
    findIndex(matches) {
      const found = data?.rows.findIndex(matches) ?? -1
      return found < 0 ? found : found + data!.offset
    },
    show(first, last) {
      const offset = Math.max(0, Math.floor(first / PAGE) - 1) * PAGE
      const limit = (Math.floor(last / PAGE) + 2) * PAGE - offset
      if (offset !== view.offset || limit !== view.limit) setView({ offset, limit })
    },
    async slice(start, end) {
      const rows: Row[] = []
      for (let offset = start; offset < end; offset += LARGEST_REQUEST) {
        rows.push(...(await load({ offset, limit: Math.min(LARGEST_REQUEST, end - offset) })).rows)
      }
      return rows
    },
  }
}
