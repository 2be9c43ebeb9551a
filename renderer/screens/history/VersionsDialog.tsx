import './history.css'
import { History } from 'lucide-react'
import type { ReactNode } from 'react'
import type { BrowseRow } from '../../../shared/files.ts'
import { api } from '../../lib/api.ts'
import { useQuery } from '../../lib/query.ts'
import { ErrorMessage } from '../../ui/Banner.tsx'
import { Dialog } from '../../ui/Dialog.tsx'
import { EmptyState, Loading } from '../../ui/Layout.tsx'
import { Versions } from './Versions.tsx'
import { useKeepDays } from './keep-days.ts'

export function VersionsDialog({
  row,
  onRestored,
  onClose,
}: {
  row: BrowseRow
  onRestored: () => void
  onClose: () => void
}): ReactNode {
  const { data, error } = useQuery(() => api.history.list({ path: row.path }))
  const description =
    useKeepDays() === 0
      ? 'This vault keeps none. You can turn that on under Recently deleted.'
      : 'They appear when the file is replaced.'
  return (
    <Dialog title={`Earlier versions of “${row.name}”`} size="large" onClose={onClose}>
      <ErrorMessage error={error} />
      <div className="versions stack">
        <Versions
          versions={data ?? []}
          ended="Replaced"
          empty={
            data ? (
              <EmptyState icon={History} title="No earlier versions" description={description} />
            ) : (
              <Loading />
            )
          }
          onRestored={() => {
            onRestored()
            onClose()
          }}
        />
      </div>
    </Dialog>
  )
}
