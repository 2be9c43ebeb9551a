import type { ReactNode } from 'react'
import { api } from '../../lib/api.ts'
import { formatList, plural } from '../../lib/format.ts'
import { useQuery } from '../../lib/query.ts'
import { Button } from '../../ui/Button.tsx'
import type { Listing } from './listing.ts'

const NEWEST = { folder: '', recent: true, sort: 'changed', descending: true, offset: 0, limit: 3 } as const

/** For a reader: what is new since their last visit, or where none is known, what changed most recently. */
export function NewsBar({ listing: { view, showRecent, openFolder } }: { listing: Listing }): ReactNode {
  const { total = 0, rows = [] } = useQuery(() => api.files.browse(NEWEST)).data ?? {}
  const isNews = rows[0]?.isNew
  if (!view.recent && (total === 0 || (view.folder !== '' && !isNews))) return null
  const news = `${plural(total, 'file is', 'files are')} new or changed since your last visit.`
  const latest = view.recent
    ? 'All files, by when they came or last changed.'
    : `Changed most recently: ${formatList(rows.map(({ name }) => name))}`
  async function markSeen(): Promise<void> {
    await api.files.markSeen()
    if (view.recent) openFolder('')
  }
  return (
    <div className="row listing-bar" data-tone={isNews && 'success'}>
      <span className="grow truncate">{isNews ? news : latest}</span>
      {isNews && (
        <Button size="small" onPress={markSeen}>
          Mark as seen
        </Button>
      )}
      <Button size="small" onPress={view.recent ? () => openFolder('') : showRecent}>
        {view.recent ? 'Back to folders' : isNews ? 'Show them' : 'Show recent'}
      </Button>
    </div>
  )
}
