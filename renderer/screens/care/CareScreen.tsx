import { ArchiveRestore, KeyRound, ShieldAlert } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { Notice } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { useVault } from '../../lib/app-state.ts'
import { useCommand } from '../../lib/commands.ts'
import { formatBytes, formatList } from '../../lib/format.ts'
import { toast } from '../../lib/messages.ts'
import { useQuery } from '../../lib/query.ts'
import { runTask, useBusy } from '../../lib/tasks.ts'
import { Button } from '../../ui/Button.tsx'
import { Card, Screen } from '../../ui/Layout.tsx'
import { chooseFolder } from '../home/FolderField.tsx'
import { About } from './About.tsx'
import { CheckCard } from './CheckCard.tsx'
import { ConfirmNewest } from './ConfirmNewest.tsx'
import { BackupInView } from './copies/BackupInView.tsx'
import { CopiesCard } from './copies/CopiesCard.tsx'
import { PageCard } from './PageCard.tsx'
import { reencrypt } from './reencrypt.ts'
import { Restore } from './Restore.tsx'
import { Rekey, RemainingSteps, STOLEN, useFormerVault } from './Stolen.tsx'
import './care.css'

function OldKeysCard({ bytes, labels }: { bytes: number; labels: string[] }): ReactNode {
  return (
    <Card
      icon={KeyRound}
      title="Finish taking access away"
      description={`Old keys still open ${formatBytes(bytes)} under ${formatList(labels)}. You can stop re-encrypting and go on later.`}
      actions={
        <Button isDisabled={useBusy()} onPress={reencrypt}>
          Re-encrypt
        </Button>
      }
    />
  )
}

async function catchUp(): Promise<void> {
  const folder = await chooseFolder('Choose the newer copy')
  if (!folder) return
  await runTask('Catching up', (api) => api.copies.catchUp({ folder: folder.token }))
  toast('This copy has caught up. No key has changed.')
}

export function CareScreen(): ReactNode {
  const { role, keptAt } = useVault()
  const owner = role === 'owner'
  const busy = useBusy()
  // The banners above the screen report a failure to read the vault.
  const { data: status } = useQuery(() => api.vaults.status())
  const { data: copy } = useQuery(async () => (owner ? api.care.summary() : undefined))
  const former = useFormerVault()
  const [dialog, setDialog] = useState<'restore' | 'confirm' | 'rekey' | null>(null)
  const close = (): void => setDialog(null)
  useCommand('restore', () => setDialog('restore'))
  useCommand('confirm-newest', async () =>
    setDialog((await api.care.summary()).needsRestore ? 'restore' : 'confirm'),
  )
  useCommand('rekey', () => setDialog('rekey'))
  useCommand('catch-up', catchUp)
  const has = (...kinds: Notice['kind'][]): boolean =>
    status?.notices.some(({ kind }) => kinds.includes(kind)) ?? false
  const isItself = owner && !has('partial', 'backup', 'elsewhere', 'older')

  return (
    <Screen
      title={owner ? 'Care' : 'Check'}
      description={owner ? 'Keep this vault whole, and keep a copy of it.' : 'See that this copy is whole.'}
    >
      <div className="care stack">
        {former && isItself && <RemainingSteps former={former} waiting={status?.neverExported ?? []} />}
        {isItself && status?.exposedBytes ? (
          <OldKeysCard bytes={status.exposedBytes} labels={status.exposedLabels ?? []} />
        ) : null}
        <CheckCard isItself={isItself} />
        {isItself && !has('replaced') && <CopiesCard />}
        {has('backup') && keptAt && <BackupInView keptAt={keptAt} />}
        {copy?.canRestore && (
          <Card
            icon={ArchiveRestore}
            title="Restore"
            description="If the newest copy is lost, or two were changed separately, carry on from this one."
            actions={
              <Button isDisabled={busy} onPress={() => setDialog('restore')}>
                Restore this copy…
              </Button>
            }
          />
        )}
        {copy && !has('replaced') && (
          <Card
            icon={ShieldAlert}
            title={STOLEN}
            description="Move everything to a new vault that the old phrase does not open."
            actions={
              <Button isDisabled={busy} onPress={() => setDialog('rekey')}>
                Move to a new vault…
              </Button>
            }
          />
        )}
        <PageCard />
        {status && <About status={status} />}
      </div>
      {dialog === 'restore' && <Restore onClose={close} />}
      {dialog === 'confirm' && <ConfirmNewest onRestore={() => setDialog('restore')} onClose={close} />}
      {dialog === 'rekey' && <Rekey onClose={close} />}
    </Screen>
  )
}
