import './people.css'
import { Sheet, Usb, UserPlus, Users } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import type { UserInfo } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { useDrop } from '../../lib/drop.ts'
import { useQuery } from '../../lib/query.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { EmptyState, Loading, Screen } from '../../ui/Layout.tsx'
import { Tabs } from '../../ui/Tabs.tsx'
import { subject } from '../policy/change/wording.ts'
import { exportBundles, type Handover, postRenewals } from './handover.ts'
import { HandoverDialog } from './HandoverDialog.tsx'
import { ImportDialog } from './import/ImportDialog.tsx'
import { type Act, PeopleTable } from './PeopleTable.tsx'
import { PersonDialog } from './PersonDialog.tsx'
import { AccessReportView } from './report/AccessReportView.tsx'
import { LostDialog, RemoveDialog } from './RevokeDialogs.tsx'
import { ShareDialog } from './ShareDialog.tsx'

type Open =
  | { kind: 'share' | 'edit' | 'lost' | 'remove'; people: readonly UserInfo[] }
  | { kind: 'import'; dropped?: Grant }

export function PeopleScreen(): ReactNode {
  const { data, error } = useQuery(() => api.people.list())
  const [open, setOpen] = useState<Open | null>(null)
  const [handover, setHandover] = useState<Handover | null>(null)
  const [ids, setIds] = useState<ReadonlySet<string>>(new Set())
  useDrop(([file]) => setOpen({ kind: 'import', dropped: file }))

  const users = data ?? []
  const stale = users.filter(({ bundle }) => bundle === 'needs-renewing')
  const act: Act = async (kind, people) =>
    kind === 'export'
      ? setHandover(await exportBundles(people.map(({ name }) => name)))
      : setOpen({ kind, people })
  const onClose = (): void => setOpen(null)
  const onShared = (shared: Handover): void => {
    onClose()
    setHandover(shared)
  }

  const addButtons = (
    <>
      <Button icon={Sheet} onPress={() => setOpen({ kind: 'import' })}>
        Import…
      </Button>
      <Button variant="primary" icon={UserPlus} onPress={() => act('edit', [])}>
        Add person
      </Button>
    </>
  )
  const list = (
    <>
      {stale.length > 0 && (
        <Banner
          tone="warning"
          action={
            <>
              {stale.some(({ hasPersonalKey }) => hasPersonalKey) && (
                <Button size="small" variant="primary" onPress={postRenewals}>
                  Post renewals
                </Button>
              )}
              <Button size="small" onPress={() => act('export', stale)}>
                Renew by hand…
              </Button>
            </>
          }
        >
          {subject(
            stale.map(({ name }) => name),
            'needs',
            'need',
          )}{' '}
          a new bundle to open all their files.
        </Banner>
      )}
      <PeopleTable users={users} ids={ids} onSelect={setIds} act={act} />
    </>
  )

  return (
    <Screen
      title="People"
      description="Each has labels, and a bundle: the small file with their keys."
      actions={
        users.length > 0 && (
          <>
            <Button
              icon={Usb}
              onPress={() =>
                act(
                  'share',
                  users.filter(({ id }) => ids.has(id)),
                )
              }
            >
              Share to USB…
            </Button>
            {addButtons}
          </>
        )
      }
    >
      <ErrorMessage error={error} />
      {!data && !error && <Loading />}
      {data?.length === 0 && (
        <EmptyState
          icon={Users}
          title="Only you can read this vault"
          description="Add a person and give them a label. They get one small file, their bundle, which opens exactly the files meant for them."
          actions={addButtons}
        />
      )}
      {users.length > 0 && (
        <Tabs
          label="Views of the people"
          tabs={[
            { id: 'people', label: 'People', content: list },
            { id: 'report', label: 'Access report', content: <AccessReportView /> },
          ]}
        />
      )}
      {open?.kind === 'edit' && <PersonDialog users={users} person={open.people[0]} onClose={onClose} />}
      {open?.kind === 'remove' && <RemoveDialog people={open.people} onClose={onClose} />}
      {open?.kind === 'lost' && <LostDialog person={open.people[0]!} onClose={onClose} />}
      {open?.kind === 'import' && <ImportDialog users={users} dropped={open.dropped} onClose={onClose} />}
      {open?.kind === 'share' && (
        <ShareDialog users={users} chosen={open.people} onShared={onShared} onClose={onClose} />
      )}
      {handover && <HandoverDialog {...handover} onClose={() => setHandover(null)} />}
    </Screen>
  )
}
