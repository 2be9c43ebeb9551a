/** Searching inside files, and its matches as rows. */
import { useEffect, useEffectEvent, useState } from 'react'
import { hasCode } from '../../../../shared/errors.ts'
import type { BrowseRow, SearchMatch, SearchResult } from '../../../../shared/files.ts'
import { fold, ordering } from '../../../../shared/matching.ts'
import { onEvent } from '../../../lib/api.ts'
import { rowsOf } from '../../../lib/rows.ts'
import { cancelTask, runTask } from '../../../lib/tasks.ts'
import { fileRow } from '../file-row.ts'
import type { Listing, View } from '../listing.ts'

export type ListedRow = BrowseRow & Partial<Pick<SearchMatch, 'excerpt' | 'match'>>

/** With neither, the search is still running. */
export interface Inside {
  result?: SearchResult
  error?: unknown
}

/** Searches while it is given a view, and again after each change to the vault. */
export function useInside(view: View | undefined, onCancelled: () => void): Inside | undefined {
  const { search: text, folder, asUser } = view ?? {}
  const id = JSON.stringify([text, folder, asUser])
  const [answer, setAnswer] = useState<Inside & { id: string }>()
  const [round, setRound] = useState(0)
  const cancelled = useEffectEvent(onCancelled)
  useEffect(() => onEvent('changed', () => setRound((count) => count + 1)), [])
  useEffect(() => {
    if (text === undefined || folder === undefined) return
    let running: string | undefined
    runTask(
      `Searching for “${text.trim()}”`,
      (api, taskId) => ((running = taskId), api.files.search({ text, folder, asUser })),
    ).then(
      (result) => running && setAnswer({ id, result }),
      (error: unknown) => running && (hasCode(error, 'cancelled') ? cancelled() : setAnswer({ id, error })),
    )
    return () => {
      void cancelTask(running!)
      running = undefined
    }
  }, [id, text, folder, asUser, round])
  return view && (answer?.id === id ? answer : {})
}

/** Names and labels sort by the same form as in the engine's listings. */
const SORT_KEYS: Record<View['sort'], (row: BrowseRow) => string | number> = {
  name: ({ name }) => ordering(fold(name)),
  label: ({ labels }) => ordering(fold(labels[0]!)),
  size: ({ size }) => size,
  mtime: ({ mtimeMs }) => mtimeMs,
  changed: ({ mtimeMs }) => mtimeMs,
}
const arranged = new WeakMap<SearchResult, { order: string; rows: ListedRow[] }>()

function inOrder(result: SearchResult, { sort, descending }: View): ListedRow[] {
  const order = `${sort} ${descending}`
  if (arranged.get(result)?.order !== order) {
    const rows = result.matches
      .map((found): ListedRow => ({ ...fileRow(found), excerpt: found.excerpt, match: found.match }))
      .map((row) => ({ row, key: SORT_KEYS[sort](row) }))
      .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
      .map(({ row }) => row)
    arranged.set(result, { order, rows: descending ? rows.reverse() : rows })
  }
  return arranged.get(result)!.rows
}

export function rowsFound({ result, error }: Inside, view: View): Listing['rows'] {
  const rows = result ? inOrder(result, view) : []
  return {
    ...rowsOf(rows),
    error,
    loading: !result && !error,
    findIndex: (matches) => rows.findIndex(matches),
  }
}
