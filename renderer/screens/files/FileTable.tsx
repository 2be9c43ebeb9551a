import { type KeyboardEvent, type ReactNode, useState } from 'react'
import type { BrowseRow, SearchMatch } from '../../../shared/files.ts'
import { folderOf } from '../../../shared/paths.ts'
import { formatBytes, plural } from '../../lib/format.ts'
import { Badge, LabelChips } from '../../ui/Chip.tsx'
import { ContextMenu, type Point } from '../../ui/Menu.tsx'
import { type Column, VirtualTable } from '../../ui/VirtualTable.tsx'
import { When } from '../../ui/When.tsx'
import { EmptyListing } from './EmptyListing.tsx'
import { FileIcon } from './FileIcon.tsx'
import type { Actions } from './actions.ts'
import type { Dragging } from './dragging.ts'
import type { Listing, View } from './listing.ts'
import type { ListedRow } from './search/inside.ts'

interface Props {
  listing: Listing
  actions: Actions
  dragging: Dragging
  menu: ReactNode
  onOpen: (row: BrowseRow) => void
}

const pathOf = (row: BrowseRow): string => row.path

/** A folder shows its own label, and counts the others inside it. */
function labels({ folderLabel, labels: inside }: BrowseRow): ReactNode {
  if (folderLabel === undefined) return <LabelChips names={inside} most={inside.length > 2 ? 1 : 2} />
  return <LabelChips names={[folderLabel, ...inside.filter((name) => name !== folderLabel)]} most={1} />
}

function Excerpt({ excerpt, match: [start, end] }: Pick<SearchMatch, 'excerpt' | 'match'>): ReactNode {
  return (
    <span className="truncate hint" title={excerpt}>
      {excerpt.slice(0, start)}
      <mark>{excerpt.slice(start, end)}</mark>
      {excerpt.slice(end)}
    </span>
  )
}

function columnsOf({ searching, view, inside, rows }: Listing): Column<ListedRow>[] {
  const name = ({ excerpt, match, ...row }: ListedRow): ReactNode => (
    <>
      <FileIcon {...row} />
      <span className="file-name" title={row.path}>
        <span className="truncate">
          {row.name}
          {match && <span className="hint">&ensp;{folderOf(row.path)}</span>}
        </span>
        {match ? (
          <Excerpt excerpt={excerpt!} match={match} />
        ) : (
          (searching || view.recent) && <span className="truncate hint">{folderOf(row.path)}</span>
        )}
      </span>
      {row.isNew && <Badge tone="success">New</Badge>}
    </>
  )
  const columns: Column<ListedRow>[] = [
    { id: 'name', title: 'Name', width: 'minmax(0, 1fr)', cell: name },
    {
      id: 'label',
      title: 'Label',
      width: 'var(--label-column)',
      cell: labels,
    },
    { id: 'size', title: 'Size', width: '72px', align: 'end', cell: (row) => formatBytes(row.size) },
    {
      id: 'mtime',
      title: 'Modified',
      width: 'var(--date-column)',
      align: 'end',
      cell: (row) => <When time={row.mtimeMs} />,
    },
  ]
  const isKnown = ({ id }: Column<ListedRow>, { kind }: ListedRow): boolean =>
    id === 'name' || kind === 'file' || !rows.isPartial
  // An excerpt needs the room.
  return columns.slice(0, inside ? 2 : undefined).map((column) => ({
    ...column,
    sortable: true,
    cell: (row) => (isKnown(column, row) ? column.cell(row) : null),
  }))
}

function tally({ rows, selected, searching }: Listing): string {
  if (rows.count === 0) return ''
  if (rows.isPartial) return 'Listing the rest…'
  const all = searching ? plural(rows.count, 'match', 'matches') : plural(rows.count, 'item')
  if (selected.length === 0) return all
  const bytes = selected.reduce((total, { size }) => total + size, 0)
  return `${selected.length.toLocaleString()} of ${all} selected · ${formatBytes(bytes)}`
}

export function FileTable({ listing, actions, dragging, menu, onOpen }: Props): ReactNode {
  const { view, rows, selected } = listing
  const [menuAt, setMenuAt] = useState<Point | null>(null)

  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event
    const [row] = selected
    if (key === 'Delete' || (key === 'Backspace' && event.metaKey)) {
      if (row) actions.ask({ kind: 'delete', rows: selected })
    } else if (key === 'Backspace' || (key === 'ArrowUp' && event.altKey)) {
      listing.openFolder(folderOf(view.folder))
    } else if (key === 'F2' && row && selected.length === 1) actions.ask({ kind: 'rename', row })
    else return
    event.preventDefault()
  }

  return (
    <>
      <div className="file-table fill">
        <VirtualTable
          label="Files"
          listId={JSON.stringify([view, Boolean(listing.inside), Boolean(rows.isPartial)])}
          columns={columnsOf(listing)}
          rows={rows}
          rowKey={pathOf}
          sort={{ by: view.sort, descending: view.descending }}
          onSort={({ by, descending }) => listing.change({ sort: by as View['sort'], descending })}
          selection={{ selected, onChange: listing.select }}
          onOpen={onOpen}
          onMenu={setMenuAt}
          onKeyDown={onKeyDown}
          rowProps={(row) => ({
            ...dragging.source(row),
            ...(row.kind === 'folder' && dragging.target(row.path)),
          })}
        />
        {rows.count === 0 && <EmptyListing listing={listing} actions={actions} />}
      </div>
      <p className="hint file-tally" aria-live="polite">
        {tally(listing)}
      </p>
      {menuAt && (
        <ContextMenu label="Actions" at={menuAt} onClose={() => setMenuAt(null)}>
          {menu}
        </ContextMenu>
      )}
    </>
  )
}
