import { useEffect, useState } from 'react'
import type { BrowseQuery, BrowseRow } from '../../../shared/files.ts'
import { api } from '../../lib/api.ts'
import { useVault } from '../../lib/app-state.ts'
import { notePlace } from '../../lib/place.ts'
import { usePagedRows } from '../../lib/rows.ts'
import { type Inside, type ListedRow, rowsFound, useInside } from './search/inside.ts'

export type View = Required<Pick<BrowseQuery, 'folder' | 'search' | 'sort' | 'descending'>> &
  Pick<BrowseQuery, 'asUser' | 'recent'>

export interface Listing {
  view: View
  rows: ReturnType<typeof usePagedRows<ListedRow>>
  searching: boolean
  /** Present while the rows are the files that have the search's text inside them. */
  inside?: Inside
  searchInside(isOn: boolean): void
  selected: readonly BrowseRow[]
  select(rows: BrowseRow[]): void
  /** Also clears the selection. */
  change(changes: Partial<View>): void
  openFolder(folder: string): void
  showRecent(): void
}

const BY_NAME = { sort: 'name', descending: false } as const

/** Where the user is in the vault, what is listed there, and what is selected. */
export function useListing(): Listing {
  const { place } = useVault()
  const [view, setView] = useState<View>({ folder: '', ...BY_NAME, ...place?.view, search: '' })
  const [selected, select] = useState<BrowseRow[]>([])
  const [isInside, setInside] = useState(false)
  const named = usePagedRows((page) => api.files.browse({ ...view, ...page }), view)
  const inside = useInside(isInside ? view : undefined, () => setInside(false))
  const { search, ...whereabouts } = view
  const noted = JSON.stringify(whereabouts)
  useEffect(() => notePlace({ view: JSON.parse(noted) as typeof whereabouts }), [noted])

  const change = (changes: Partial<View>): void => {
    setView((current) => ({ ...current, ...changes }))
    if (changes.search !== undefined) setInside(false)
    select([])
  }
  const searching = search.trim() !== ''
  return {
    view,
    rows: inside ? rowsFound(inside, view) : named,
    searching,
    inside,
    searchInside(isOn) {
      change({ recent: undefined })
      setInside(isOn && searching)
    },
    selected,
    select,
    change,
    openFolder: (folder) =>
      change({ folder, search: '', recent: undefined, ...(view.sort === 'changed' && BY_NAME) }),
    showRecent: () => change({ folder: '', search: '', recent: true, sort: 'changed', descending: true }),
  }
}
