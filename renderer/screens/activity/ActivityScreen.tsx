import './activity.css'
import { SearchX } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import type { LogRecord } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { formatDate, plural } from '../../lib/format.ts'
import { useQuery } from '../../lib/query.ts'
import { rowsOf } from '../../lib/rows.ts'
import { ErrorMessage } from '../../ui/Banner.tsx'
import { Select } from '../../ui/Choice.tsx'
import { Dialog } from '../../ui/Dialog.tsx'
import { EmptyState, Loading, Screen } from '../../ui/Layout.tsx'
import { type Column, VirtualTable } from '../../ui/VirtualTable.tsx'
import { ACTION_WORDS } from '../files/action-words.ts'
import { Toolbar } from '../people/Toolbar.tsx'
import { searched } from '../people/list.ts'
import { actionOf, type Topic, TOPICS } from './actions.ts'

function What({ action }: { action: string }): ReactNode {
  const { title, icon: Icon, topic } = actionOf(action)
  return (
    <>
      <span className="activity-icon" data-topic={topic}>
        <Icon aria-hidden />
      </span>
      <span className="truncate">{title}</span>
    </>
  )
}

const COLUMNS: Column<LogRecord>[] = [
  { id: 'action', title: 'What', width: '164px', cell: ({ action }) => <What action={action} /> },
  { id: 'summary', title: 'Details', cell: ({ summary }) => summary },
  {
    id: 'time',
    title: 'When',
    width: '170px',
    cell: ({ time }) => <span className="muted truncate">{formatDate(time)}</span>,
  },
]

export function ActivityScreen(): ReactNode {
  const { data, error } = useQuery(() => api.people.log())
  const [search, setSearch] = useState('')
  const [topic, setTopic] = useState<Topic>('all')
  const [open, setOpen] = useState<LogRecord | null>(null)
  const shown = useMemo(() => {
    const onTopic = (data ?? []).filter(({ action }) => topic === 'all' || actionOf(action).topic === topic)
    return searched(onTopic.reverse(), search, ({ action, summary, files }) => [
      summary,
      actionOf(action).title,
      ...files.map(({ path }) => path),
    ])
  }, [data, search, topic])

  return (
    <Screen
      title="Activity"
      description="Every change to this vault, newest first. Reading leaves no record."
    >
      <Toolbar label="Search activity" search={search} onSearch={setSearch}>
        <Select label="Show" hideLabel options={TOPICS} value={topic} onChange={setTopic} />
        <span className="hint grow" role="status">
          {data && plural(shown.length, 'entry', 'entries')}
        </span>
      </Toolbar>
      <ErrorMessage error={error} />
      {!data && !error && <Loading />}
      {data && shown.length === 0 && (
        <EmptyState
          icon={SearchX}
          title="Nothing matches"
          description="Search by a file, a person, a label or what was done."
        />
      )}
      {shown.length > 0 && (
        <VirtualTable
          key={`${topic} ${search}`}
          label="Activity"
          columns={COLUMNS}
          rows={rowsOf(shown)}
          rowKey={({ generation }) => String(generation)}
          onOpen={setOpen}
        />
      )}
      {open && (
        <Dialog title={actionOf(open.action).title} onClose={() => setOpen(null)}>
          <p>{open.summary}</p>
          {open.files.length > 0 && (
            <ul className="item-list" tabIndex={0} aria-label="Files">
              {open.files.map(({ path, action, from }, at) => (
                <li key={at}>
                  <div>{path}</div>
                  <div className="hint">
                    {ACTION_WORDS[action].done}
                    {from && ` from ${from}`}
                  </div>
                </li>
              ))}
              {open.moreFiles > 0 && <li className="muted">And {plural(open.moreFiles, 'other')}.</li>}
            </ul>
          )}
          <p className="hint">{formatDate(open.time)}</p>
        </Dialog>
      )}
    </Screen>
  )
}
