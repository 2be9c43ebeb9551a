import { useState } from 'react'
import type { BrowseQuery, BrowseRow } from '../../../shared/files.ts'
import { api } from '../../lib/api.ts'
import { usePagedRows } from '../../lib/rows.ts'

export type View = Required<Pick<BrowseQuery, 'folder' | 'search' | 'sort' | 'descending'>> &
  Pick<BrowseQuery, 'asUser'>

export interface Listing {
  view: View
  rows: ReturnType<typeof usePagedRows<BrowseRow>>
  searching: boolean
  selected: readonly BrowseRow[]
  select(rows: BrowseRow[]): void
  /** Also clears the selection. */
  change(changes: Partial<View>): void
  openFolder(folder: string): void
}

/** Where the user is in the vault, what is listed there, and what is selected. */
export function useListing(): Listing {
  const [view, setView] = useState<View>({ folder: '', search: '', sort: 'name', descending: false })
  const [selected, select] = useState<BrowseRow[]>([])
  const rows = usePagedRows((page) => api.files.browse({ ...view, ...page }), view)
  const change = (changes: Partial<View>): void => {
    setView((current) => ({ ...current, ...changes }))
    select([])
  }
  const openFolder = (folder: string): void => change({ folder, search: '' })
  return { view, rows, searching: view.search.trim() !== '', selected, select, change, openFolder }
}
