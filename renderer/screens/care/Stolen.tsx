/** Moving to a new vault, when the recovery phrase or the owner's computer may be in other hands. */
import { Circle, CircleCheck, ShieldAlert } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import type { ListedVault } from '../../../shared/ipc/vaults.ts'
import { api } from '../../lib/api.ts'
import { useVault } from '../../lib/app-state.ts'
import { formatDate, formatList, plural } from '../../lib/format.ts'
import { useQuery } from '../../lib/query.ts'
import { runTask } from '../../lib/tasks.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { FormDialog } from '../../ui/Dialog.tsx'
import { Card } from '../../ui/Layout.tsx'
import { FolderField } from '../home/FolderField.tsx'
import { exportBundles, type Handover } from '../people/handover.ts'
import { HandoverDialog } from '../people/HandoverDialog.tsx'
import { useCopies } from './copies/list.ts'
import { WhoStays } from './WhoStays.tsx'

export const STOLEN = 'My computer or recovery phrase was stolen'

export function Rekey({ onClose }: { onClose: () => void }): ReactNode {
  const { data: copy, error } = useQuery(() => api.care.summary())
  const [parent, setParent] = useState<Grant>()
  const [without, setWithout] = useState<string[]>([])
  const rekey = async (): Promise<void> =>
    api.vaults.openKnown(
      await runTask('Making the new vault', (api) => api.care.rekey({ parent: parent?.token, without })),
    )
  return (
    <FormDialog
      title="Move to a new vault"
      size="medium"
      submitLabel="Make the new vault"
      canSubmit={copy !== undefined}
      onSubmit={rekey}
      onClose={onClose}
    >
      <p className="muted">
        Whoever has the phrase can read and change this vault for good. Keygrove copies its files, labels and
        history into a new one, with a new phrase and new bundles. What a thief has already read cannot be
        taken back.
      </p>
      {copy && (
        <>
          <Banner tone="warning">
            This copy was last changed on {formatDate(copy.changedAt)}. If that was not you, start from a
            backup.
          </Banner>
          <WhoStays
            question="Untick anyone who should not be there."
            users={copy.users}
            without={without}
            onChange={setWithout}
          />
        </>
      )}
      <FolderField
        label="Where to keep the new vault"
        placeholder="Beside this one"
        description="Choose a place that the stolen computer does not sync with."
        value={parent}
        onChange={setParent}
      />
      <ErrorMessage error={error} />
    </FormDialog>
  )
}

/** The vault that the open one has replaced, for as long as that is on the list. */
export function useFormerVault(): ListedVault | undefined {
  const { vaultId, role } = useVault()
  return useQuery(async () => (role === 'owner' ? api.vaults.known() : [])).data?.find(
    ({ replacedBy }) => replacedBy === vaultId,
  )
}

function Step({
  isDone,
  action,
  children,
}: {
  isDone: boolean
  action?: ReactNode
  children: string
}): ReactNode {
  const Icon = isDone ? CircleCheck : Circle
  return (
    <li className="row">
      <Icon role="img" aria-label={isDone ? 'Done' : 'To do'} />
      <span className={isDone ? 'grow muted' : 'grow'}>{children}</span>
      {!isDone && action}
    </li>
  )
}

export function RemainingSteps({ former, waiting }: { former: ListedVault; waiting: string[] }): ReactNode {
  const old = useCopies().filter(({ holdsOldKeys }) => holdsOldKeys)
  const [handover, setHandover] = useState<Handover | null>(null)
  const exporting = (
    <Button size="small" onPress={async () => setHandover(await exportBundles(waiting))}>
      Export bundles…
    </Button>
  )
  return (
    <Card
      icon={ShieldAlert}
      title="Finish moving to this vault"
      description="Copies made on another computer are not listed here. Delete those by hand."
      actions={
        <Button onPress={() => api.vaults.forget({ vaultId: former.vaultId })}>I have finished</Button>
      }
    >
      <ol className="item-list steps">
        <Step isDone>Save the new recovery phrase.</Step>
        <Step isDone={old.length === 0}>
          {old.length > 0
            ? `Plug in and update ${plural(old.length, 'copy', 'copies')} below, which the old phrase opens.`
            : 'Update your backups and sticks.'}
        </Step>
        <Step isDone={waiting.length === 0} action={exporting}>
          {`Give ${waiting.length > 0 ? formatList(waiting) : 'everybody'} a new bundle.`}
        </Step>
        <Step isDone={former.whereabouts === 'away'}>{`Delete the old vault, ${former.path}.`}</Step>
      </ol>
      {handover && <HandoverDialog {...handover} onClose={() => setHandover(null)} />}
    </Card>
  )
}
