import { CircleAlert, FilePlus, FolderOpen, FolderPlus, SearchX } from 'lucide-react'
import type { ReactNode } from 'react'
import { useVault } from '../../lib/app-state.ts'
import { messageOf } from '../../lib/messages.ts'
import { refresh } from '../../lib/query.ts'
import { Button } from '../../ui/Button.tsx'
import { EmptyState, Loading } from '../../ui/Layout.tsx'
import type { Actions } from './actions.ts'
import type { Listing } from './listing.ts'

/** Why there are no rows, and what to do next. */
export function EmptyListing({ listing, actions }: { listing: Listing; actions: Actions }): ReactNode {
  const { view, rows, searching } = listing
  const { role } = useVault()
  if (rows.loading) return <Loading />
  if (rows.error) {
    return (
      <EmptyState
        icon={CircleAlert}
        title="The files cannot be listed"
        description={messageOf(rows.error)}
        actions={<Button onPress={refresh}>Try again</Button>}
      />
    )
  }
  if (searching) {
    return (
      <EmptyState
        icon={SearchX}
        title={listing.inside ? 'No file has that text' : 'No name matches'}
        description={`Nothing in ${view.folder ? 'this folder' : 'the vault'} has “${view.search.trim()}” ${listing.inside ? 'in the text that search can read' : 'in its name'}.`}
        actions={
          view.folder && <Button onPress={() => listing.change({ folder: '' })}>Search all files</Button>
        }
      />
    )
  }
  if (view.recent) return <EmptyState icon={FolderOpen} title="Nothing is new" />
  if (view.asUser !== undefined)
    return <EmptyState icon={FolderOpen} title={`${view.asUser} sees nothing here`} />

  const title = view.folder ? 'This folder is empty' : 'No files yet'
  if (actions.readOnly) {
    const description = role === 'reader' && 'Files appear here when the owner adds them under your labels.'
    return <EmptyState icon={FolderOpen} title={title} description={description} />
  }
  return (
    <EmptyState
      icon={FolderOpen}
      title={title}
      description="Drop files or folders here. You choose a label for them, and the label decides who can read them."
      actions={
        <>
          <Button variant="primary" icon={FolderPlus} onPress={() => actions.chooseAndAdd('folder')}>
            Add folder…
          </Button>
          <Button icon={FilePlus} onPress={() => actions.chooseAndAdd('file')}>
            Add files…
          </Button>
        </>
      }
    />
  )
}
