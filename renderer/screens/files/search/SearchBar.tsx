import { TextSearch } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { plural } from '../../../lib/format.ts'
import { Button } from '../../../ui/Button.tsx'
import { Dialog } from '../../../ui/Dialog.tsx'
import { Lines } from '../../../ui/Lines.tsx'
import type { Listing } from '../listing.ts'

/** Says what a search has looked at, and leads from names to contents. */
export function SearchBar({ listing: { inside, searchInside } }: { listing: Listing }): ReactNode {
  const [isListed, setListed] = useState(false)
  const { files = 0, unread = [] } = inside?.result ?? {}
  const words = !inside
    ? 'These match by name.'
    : inside.result
      ? `Searched inside ${plural(files, 'file')}.${unread.length > 0 ? ` Could not look into ${unread.length.toLocaleString()} of them, or only in part.` : ''}`
      : 'Searching inside the files…'
  return (
    <div className="row wrap listing-bar">
      <span className="grow" role="status">
        {!inside?.error && words}
      </span>
      {unread.length > 0 && (
        <Button size="small" onPress={() => setListed(true)}>
          Which?
        </Button>
      )}
      <Button size="small" icon={inside ? undefined : TextSearch} onPress={() => searchInside(!inside)}>
        {inside ? 'Search names' : 'Search inside files'}
      </Button>
      {isListed && (
        <Dialog title="Files that were not searched in full" size="medium" onClose={() => setListed(false)}>
          <p>Search reads text, PDF, Word, Excel and mail. It cannot read words in pictures or scans.</p>
          <Lines label="Files" lines={unread.map(({ path, reason }) => `${path}: ${reason}`)} />
        </Dialog>
      )}
    </div>
  )
}
