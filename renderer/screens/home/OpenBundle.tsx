import { FileKey } from 'lucide-react'
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react'
import { hasCode } from '../../../shared/errors.ts'
import type { Grant } from '../../../shared/ipc/method.ts'
import type { ImportedBundle } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { toast } from '../../lib/messages.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { Dialog, FormDialog } from '../../ui/Dialog.tsx'
import { PassphraseField } from '../../ui/Field.tsx'
import { Loading } from '../../ui/Layout.tsx'
import { chooseFolder } from './FolderField.tsx'

const BUNDLE_FILTERS = [
  { name: 'Keygrove bundles', extensions: ['kgbundle'] },
  { name: 'All files', extensions: ['*'] },
]

export async function chooseBundleFile(): Promise<Grant | undefined> {
  return (await api.app.choose({ kind: 'file', title: 'Choose your bundle', filters: BUNDLE_FILTERS }))[0]
}

type Step =
  | { kind: 'trying' | 'words' }
  | { kind: 'failed'; error: unknown }
  | { kind: 'vault'; bundle: ImportedBundle; error?: unknown }

/** Imports the bundle. Gives the next step, or null once its vault is open. */
async function open(file: string, folder?: string, passphrase?: string): Promise<Step | null> {
  const bundle = await api.vaults.importBundle({ file, passphrase })
  try {
    if (!(await api.vaults.openForBundle({ file, folder, vaultId: bundle.vaultId })))
      return { kind: 'vault', bundle }
  } catch (error) {
    return { kind: 'vault', bundle, error }
  }
  if (bundle.renewal) toast(`Opened with the bundle of ${bundle.user}`)
  return null
}

function stepAfter(error: unknown): Step {
  return hasCode(error, 'passphrase-needed') ? { kind: 'words' } : { kind: 'failed', error }
}

interface Props {
  file: Grant
  /** A vault that the user has already pointed at. */
  folder?: Grant
  onClose: () => unknown
}

/** Asks only for what it cannot find: the words of a first bundle, and a vault that is not beside it. */
export function OpenBundle({ file, folder, onClose }: Props): ReactNode {
  const [token, place] = [file.token, folder?.token]
  const [step, setStep] = useState<Step>({ kind: 'trying' })
  const [words, setWords] = useState('')

  const advance = async (next: Step | null): Promise<false> => {
    if (next) setStep(next)
    else await onClose()
    return false
  }
  const onTried = useEffectEvent(advance)
  useEffect(
    () =>
      void open(token, place)
        .catch(stepAfter)
        .then((next) => onTried(next)),
    [token, place],
  )

  const name = (
    <div className="chosen-folder row" title={file.location}>
      <FileKey aria-hidden />
      <span className="truncate">{file.name}</span>
    </div>
  )
  switch (step.kind) {
    case 'trying':
      return (
        <Dialog title="Opening your bundle">
          {name}
          <Loading />
        </Dialog>
      )
    case 'failed':
      return (
        <Dialog
          key="failed"
          title="This bundle cannot be opened"
          onClose={onClose}
          footer={<Button onPress={onClose}>OK</Button>}
        >
          {name}
          <ErrorMessage error={step.error} />
        </Dialog>
      )
    case 'words':
      return (
        <FormDialog
          title="Open your bundle"
          submitLabel="Open"
          onSubmit={() => open(token, place, words).then(advance)}
          onClose={onClose}
        >
          {name}
          <PassphraseField
            label="The bundle’s seven words"
            description="The owner sends them separately."
            value={words}
            onChange={setWords}
            isRequired
            autoFocus
          />
        </FormDialog>
      )
    case 'vault': {
      const { vaultId, vaultName, user } = step.bundle
      const choose = async (): Promise<boolean> => {
        const chosen = await chooseFolder()
        if (chosen) await api.vaults.open({ folder: chosen.token, vaultId })
        return chosen !== undefined
      }
      return (
        <FormDialog
          key="vault"
          title="Where is the vault?"
          submitLabel="Choose its folder…"
          onSubmit={choose}
          onClose={onClose}
        >
          <Banner tone="success">
            You now hold the keys of {user} for “{vaultName}”.
          </Banner>
          <p>
            The files are in the vault’s own folder, which the owner gives you on a stick or in a shared
            drive. If you do not have it yet, it waits under Your vaults.
          </p>
          <ErrorMessage error={step.error} />
        </FormDialog>
      )
    }
  }
}
