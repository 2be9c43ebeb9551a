import './history.css'
import { History, Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { api } from '../../lib/api.ts'
import { formatBytes, plural } from '../../lib/format.ts'
import { toast } from '../../lib/messages.ts'
import { useQuery } from '../../lib/query.ts'
import { runTask } from '../../lib/tasks.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { Select } from '../../ui/Choice.tsx'
import { FormDialog } from '../../ui/Dialog.tsx'
import { EmptyState, Loading, Screen } from '../../ui/Layout.tsx'
import { Tabs } from '../../ui/Tabs.tsx'
import { UndoLast } from './UndoLast.tsx'
import { Versions } from './Versions.tsx'
import { reportErased } from './erased.ts'

const DAYS = [7, 30, 90, 365, 0]

export function DeletedScreen(): ReactNode {
  const { data: versions, error } = useQuery(() => api.history.list({}))
  const history = useQuery(() => api.vaults.status()).data?.history
  const [erasing, setErasing] = useState<'all' | 'and keep none'>()

  async function keep(days: number): Promise<void> {
    if (days === 0 && history!.versions > 0) return setErasing('and keep none')
    await runTask('Changing how long versions are kept', (api) => api.history.keep({ days }))
    toast(days > 0 ? `Versions are now kept for ${plural(days, 'day')}` : 'No versions are kept from now on')
  }
  async function eraseAll(): Promise<void> {
    const { erased, copies } = await runTask('Erasing the history', (api) =>
      erasing === 'all' ? api.history.erase({}) : api.history.keep({ days: 0 }),
    )
    reportErased(`${plural(erased, 'version')} erased`, copies)
  }
  const list = (deleted: boolean): ReactNode => (
    <Versions
      versions={versions?.filter((version) => version.deleted === deleted) ?? []}
      ended={deleted ? 'Deleted' : 'Replaced'}
      empty={
        versions ? (
          <EmptyState
            icon={deleted ? Trash2 : History}
            title={deleted ? 'No deleted files' : 'No earlier versions'}
          />
        ) : (
          !error && <Loading />
        )
      }
    />
  )
  const options = [...new Set([...DAYS, history?.keepDays ?? 0])].map((days) => ({
    id: String(days),
    label: days > 0 ? `Keep for ${plural(days, 'day')}` : 'Keep nothing',
  }))

  return (
    <Screen
      title="Recently deleted"
      description="What was deleted or replaced. Only you can open it, and it is never shared."
    >
      {history && (
        <div className="row retention">
          <Select
            label="How long"
            hideLabel
            options={options}
            value={String(history.keepDays)}
            onChange={(days) => keep(Number(days))}
          />
          <span className="hint grow" role="status">
            The history takes {formatBytes(history.bytes)} for {plural(history.versions, 'version')}.
          </span>
          <Button isDisabled={history.versions === 0} onPress={() => setErasing('all')}>
            Erase all…
          </Button>
        </div>
      )}
      {history?.keepDays === 0 && (
        <Banner tone="warning">This vault keeps no history, so deleting or replacing a file is final.</Banner>
      )}
      <ErrorMessage error={error} />
      <Tabs
        label="History"
        tabs={[
          { id: 'deleted', label: 'Deleted files', content: list(true) },
          { id: 'replaced', label: 'Earlier versions', content: list(false) },
        ]}
      />
      <UndoLast />
      {erasing && history && (
        <FormDialog
          title="Erase the whole history?"
          submitLabel="Erase"
          danger
          onSubmit={eraseAll}
          onClose={() => setErasing(undefined)}
        >
          <p className="muted">
            {plural(history.versions, 'version')} ({formatBytes(history.bytes)}) will be gone for good.
            {erasing !== 'all' && ' From then on, deleting or replacing a file is final.'}
          </p>
        </FormDialog>
      )}
    </Screen>
  )
}
