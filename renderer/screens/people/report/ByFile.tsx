import { ArrowUp, File, FolderClosed, SearchX } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import type { BrowseRow } from '../../../../shared/files.ts'
import { api } from '../../../lib/api.ts'
import { usePagedRows } from '../../../lib/rows.ts'
import { ErrorMessage } from '../../../ui/Banner.tsx'
import { IconButton } from '../../../ui/Button.tsx'
import { LabelChips } from '../../../ui/Chip.tsx'
import { EmptyState } from '../../../ui/Layout.tsx'
import { type Column, VirtualTable } from '../../../ui/VirtualTable.tsx'
import { ReadersDialog, readersText } from './Readers.tsx'
import type { ViewProps } from './totals.tsx'

/** Walks the vault's folders. A folder's readers are those of anything in it. */
export function ByFile({ report, search }: ViewProps): ReactNode {
  const [folder, setFolder] = useState('')
  const [open, setOpen] = useState<BrowseRow | null>(null)
  const rows = usePagedRows(
    ({ offset, limit }) => api.files.browse({ folder, search, sort: 'name', offset, limit }),
    [folder, search],
  )
  const byLabel = useMemo(() => new Map(report.labels.map(({ name, readers }) => [name, readers])), [report])
  const readersOf = ({ labels }: BrowseRow): string[] => [
    ...new Set(labels.flatMap((label) => byLabel.get(label) ?? [])),
  ]

  const columns: Column<BrowseRow>[] = [
    {
      id: 'name',
      title: 'Name',
      width: 'minmax(0, 1.5fr)',
      cell: ({ kind, name, path }) => (
        <>
          {kind === 'file' ? <File aria-hidden /> : <FolderClosed aria-hidden />}
          <span className="truncate" title={path}>
            {search ? path : name}
          </span>
        </>
      ),
    },
    { id: 'label', title: 'Label', cell: ({ labels }) => <LabelChips names={labels} most={2} /> },
    {
      id: 'readers',
      title: 'Can be read by',
      width: 'minmax(0, 1.5fr)',
      cell: (row) => `${readersText(readersOf(row))}${row.labels.length > 1 ? ', in whole or in part' : ''}`,
    },
  ]

  return (
    <>
      <div className="row report-folder">
        <IconButton
          size="small"
          icon={ArrowUp}
          label="Up one folder"
          isDisabled={!folder}
          onPress={() => setFolder(folder.split('/').slice(0, -1).join('/'))}
        />
        <span className="muted truncate">{folder || 'The whole vault'}</span>
      </div>
      <ErrorMessage error={rows.error} />
      {rows.count === 0 && !rows.loading ? (
        <EmptyState icon={SearchX} title={search ? 'Nothing here has that name' : 'No files here'} />
      ) : (
        <VirtualTable
          key={JSON.stringify([folder, search])}
          label="Access by file"
          columns={columns}
          rows={rows}
          rowKey={({ path }) => path}
          onOpen={(row) => (row.kind === 'folder' ? setFolder(row.path) : setOpen(row))}
        />
      )}
      {open && <ReadersDialog of={open.name} readers={readersOf(open)} onClose={() => setOpen(null)} />}
    </>
  )
}
