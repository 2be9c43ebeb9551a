import { type ReactNode, useState } from 'react'
import { hasCode } from '../../../shared/errors.ts'
import type { Grant } from '../../../shared/ipc/method.ts'
import { api } from '../../lib/api.ts'
import { useAppState } from '../../lib/app-state.ts'
import { useCommand } from '../../lib/commands.ts'
import { useDrop } from '../../lib/drop.ts'
import { toast } from '../../lib/messages.ts'
import { useQuery } from '../../lib/query.ts'
import { useBusy } from '../../lib/tasks.ts'
import { Button } from '../../ui/Button.tsx'
import { Dialog } from '../../ui/Dialog.tsx'
import { CreateVault } from './CreateVault.tsx'
import { chooseFolder } from './FolderField.tsx'
import { chooseBundleFile, OpenBundle } from './OpenBundle.tsx'
import { Recover } from './Recover.tsx'
import { RecoveryPhrase } from './RecoveryPhrase.tsx'
import { Remember } from './Remember.tsx'

type Flow =
  | { kind: 'create' | 'remember' }
  | { kind: 'bundle'; file: Grant; folder?: Grant }
  | { kind: 'no-key'; folder: Grant }
  | { kind: 'recover'; folder?: Grant }

/** Mounted only while no vault is open, since Files takes the drops after that. */
function VaultDrop({ onFolder }: { onFolder: (folder: Grant) => unknown }): ReactNode {
  const dragging = useDrop((grants) => {
    if (grants.length === 1 && grants[0]!.kind === 'folder') return onFolder(grants[0]!)
    toast('To encrypt files, first open or create a vault.', { tone: 'info' })
  })
  return dragging && <div className="home-drop">Drop a bundle or a vault’s folder to open it</div>
}

/** The ways into a vault. Mounted whenever the app is unlocked, so they also start from an open vault. */
export function HomeFlows(): ReactNode {
  const { pendingBundles, vault, isGuest } = useAppState()
  const busy = useBusy()
  const phrase = useQuery(async () => vault && api.vaults.unsavedPhrase(), vault?.vaultId)
  const [started, setFlow] = useState<Flow | null>(null)
  // A bundle that arrives waits its turn, since it may switch to another vault.
  const waiting = busy ? undefined : pendingBundles[0]
  const isOver = started?.kind === 'remember' && !isGuest
  const flow: Flow | null = (isOver ? null : started) ?? (waiting ? { kind: 'bundle', file: waiting } : null)
  const close = (): void => setFlow(null)

  async function openFolder(folder: Grant | undefined): Promise<void> {
    try {
      if (folder) await api.vaults.open({ folder: folder.token })
    } catch (error) {
      if (!folder || !hasCode(error, 'no-access')) throw error
      setFlow({ kind: 'no-key', folder })
    }
  }

  async function chooseBundle(folder?: Grant): Promise<void> {
    const file = await chooseBundleFile()
    if (file) setFlow({ kind: 'bundle', file, folder })
  }

  const known = useQuery(async () => (phrase.data ? api.vaults.known() : []), phrase.data)
  const isReplacement = known.data?.some(({ replacedBy }) => replacedBy === vault?.vaultId) ?? false

  useCommand('new-vault', () => setFlow({ kind: 'create' }))
  useCommand('remember', () => setFlow({ kind: 'remember' }))
  useCommand('open-vault', async () => openFolder(await chooseFolder()))
  useCommand('open-bundle', () => chooseBundle())
  useCommand('recover', () => setFlow({ kind: 'recover' }))

  if (vault && phrase.data && !phrase.loading)
    return (
      <RecoveryPhrase
        name={vault.name}
        phrase={phrase.data}
        isReplacement={isReplacement}
        onConfirmed={() => api.vaults.phraseSaved()}
      />
    )

  if (isGuest && (flow?.kind === 'remember' || flow?.kind === 'create' || flow?.kind === 'recover'))
    return <Remember onClose={close} />

  switch (flow?.kind) {
    case undefined:
      return !vault && <VaultDrop onFolder={openFolder} />
    case 'create':
      return <CreateVault onClose={close} />
    case 'recover':
      return <Recover folder={flow.folder} onClose={close} />
    case 'bundle': {
      const { token } = flow.file
      const done = (): Promise<void> => api.app.dismiss({ token }).then(close)
      return <OpenBundle key={token} file={flow.file} folder={flow.folder} onClose={done} />
    }
    case 'no-key': {
      const footer = (
        <>
          <Button onPress={() => setFlow({ ...flow, kind: 'recover' })}>Recover with a phrase…</Button>
          <Button variant="primary" onPress={() => chooseBundle(flow.folder)} autoFocus>
            Open a bundle…
          </Button>
        </>
      )
      return (
        <Dialog title="You have no key for this vault" onClose={close} footer={footer}>
          <p>
            If “{flow.folder.name}” was shared with you, open the bundle that its owner gave you. If it is
            your own, recover it with its 24-word phrase.
          </p>
        </Dialog>
      )
    }
  }
}
