/** The report with a row for each person, or for each label. */
import { FileDown, SearchX } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import type { AccessReport, LabelSummary } from '../../../../shared/vault.ts'
import { formatBytes, formatList, plural } from '../../../lib/format.ts'
import { rowsOf } from '../../../lib/rows.ts'
import { Button } from '../../../ui/Button.tsx'
import { LabelChip, LabelChips } from '../../../ui/Chip.tsx'
import { Dialog } from '../../../ui/Dialog.tsx'
import { EmptyState } from '../../../ui/Layout.tsx'
import { type Sort, VirtualTable } from '../../../ui/VirtualTable.tsx'
import { searched, sorted, type SortedColumn } from '../list.ts'
import { PersonName } from '../PersonName.tsx'
import { ReadersDialog, readersText } from './Readers.tsx'
import { saveReport } from './save.ts'

export interface ViewProps {
  report: AccessReport
  search: string
}

type UserRow = AccessReport['users'][number]
type LabelRow = AccessReport['labels'][number]

const AMOUNT = { width: '76px', align: 'end', sortable: true } as const
const AMOUNTS: SortedColumn<LabelSummary>[] = [
  {
    ...AMOUNT,
    id: 'files',
    title: 'Files',
    key: ({ files }) => files,
    cell: ({ files }) => files.toLocaleString(),
  },
  {
    ...AMOUNT,
    id: 'size',
    title: 'Size',
    key: ({ bytes }) => bytes,
    cell: ({ bytes }) => formatBytes(bytes),
  },
]
const NAME = { id: 'name', sortable: true, key: ({ name }: LabelSummary) => name }
const LIST = { id: 'list', sortable: true, width: 'minmax(0, 2.2fr)' }
const USER_COLUMNS: SortedColumn<UserRow>[] = [
  { ...NAME, title: 'Person', cell: ({ name }) => <PersonName name={name} /> },
  {
    ...LIST,
    title: 'Can read',
    key: ({ reads }) => reads.length,
    cell: ({ reads }) => <LabelChips names={reads} most={4} />,
  },
  ...AMOUNTS,
]
const LABEL_COLUMNS: SortedColumn<LabelRow>[] = [
  { ...NAME, title: 'Label', cell: ({ name }) => <LabelChip name={name} /> },
  {
    ...LIST,
    title: 'Can be read by',
    key: ({ readers }) => readers.length,
    cell: ({ readers }) => readersText(readers),
  },
  ...AMOUNTS,
]

interface TableProps<Row> {
  label: string
  rows: Row[]
  columns: SortedColumn<Row>[]
  search: string
  details: (row: Row, onClose: () => void) => ReactNode
}

function Totals<Row extends LabelSummary>({
  label,
  rows,
  columns,
  search,
  details,
}: TableProps<Row>): ReactNode {
  const [sort, setSort] = useState<Sort>({ by: 'name', descending: false })
  const [open, setOpen] = useState<Row | null>(null)
  const ordered = useMemo(() => sorted(rows, columns, sort), [rows, columns, sort])
  const shown = searched(ordered, search, ({ name }) => [name])
  if (shown.length === 0) return <EmptyState icon={SearchX} title="Nothing has that name" />
  return (
    <>
      <VirtualTable
        key={search}
        label={label}
        columns={columns}
        rows={rowsOf(shown)}
        rowKey={({ name }) => name}
        sort={sort}
        onSort={setSort}
        onOpen={setOpen}
      />
      <p className="hint">Double-click a row for its whole list.</p>
      {open && details(open, () => setOpen(null))}
    </>
  )
}

export function ByPerson({ report, search }: ViewProps): ReactNode {
  const details = ({ name, labels, reads, files }: UserRow, onClose: () => void): ReactNode => (
    <Dialog
      title={`What ${name} can read`}
      size="medium"
      onClose={onClose}
      footer={
        <Button icon={FileDown} onPress={() => saveReport('file', name)}>
          Export their files as CSV…
        </Button>
      }
    >
      <p className="muted">
        {name} holds {formatList(labels) || 'no label'}, and so reads {plural(files, 'file')} under{' '}
        {plural(reads.length, 'label')}.
      </p>
      <div className="report-list" tabIndex={0}>
        <LabelChips names={reads} />
      </div>
    </Dialog>
  )
  return (
    <Totals
      label="Access by person"
      rows={report.users}
      columns={USER_COLUMNS}
      search={search}
      details={details}
    />
  )
}

export function ByLabel({ report, search }: ViewProps): ReactNode {
  const details = ({ name, readers }: LabelRow, onClose: () => void): ReactNode => (
    <ReadersDialog of={name} readers={readers} onClose={onClose} />
  )
  return (
    <Totals
      label="Access by label"
      rows={report.labels}
      columns={LABEL_COLUMNS}
      search={search}
      details={details}
    />
  )
}
