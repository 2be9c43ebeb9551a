import { ArchiveRestore, KeyRound } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { api } from '../../lib/api.ts'
import { useVault } from '../../lib/app-state.ts'
import { useCommand } from '../../lib/commands.ts'
import { formatBytes, formatList } from '../../lib/format.ts'
import { useQuery } from '../../lib/query.ts'
import { useBusy } from '../../lib/tasks.ts'
import { Button } from '../../ui/Button.tsx'
import { Card, Screen } from '../../ui/Layout.tsx'
import { About } from './About.tsx'
import { BackupCard } from './BackupCard.tsx'
import { CheckCard } from './CheckCard.tsx'
import { ConfirmNewest } from './ConfirmNewest.tsx'
import { reencrypt } from './reencrypt.ts'
import { Restore } from './Restore.tsx'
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

export function CareScreen(): ReactNode {
  const owner = useVault().role === 'owner'
  const busy = useBusy()
  // The banners above the screen report a failure to read the vault.
  const { data: status } = useQuery(() => api.vaults.status())
  const [dialog, setDialog] = useState<'restore' | 'confirm' | null>(null)
  const close = (): void => setDialog(null)
  useCommand('restore', () => setDialog('restore'))
  useCommand('confirm-newest', () => setDialog('confirm'))
  const full = owner && !status?.notices.some(({ kind }) => kind === 'partial')

  return (
    <Screen
      title={owner ? 'Care' : 'Check'}
      description={owner ? 'Keep this vault whole, and keep a copy of it.' : 'See that this copy is whole.'}
    >
      <div className="care stack">
        {status?.exposedBytes ? (
          <OldKeysCard bytes={status.exposedBytes} labels={status.exposedLabels ?? []} />
        ) : null}
        <CheckCard canRepair={full} />
        {full && <BackupCard />}
        {full && (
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
        {status && <About status={status} />}
      </div>
      {dialog === 'restore' && <Restore onClose={close} />}
      {dialog === 'confirm' && <ConfirmNewest onRestore={() => setDialog('restore')} onClose={close} />}
    </Screen>
  )
}
