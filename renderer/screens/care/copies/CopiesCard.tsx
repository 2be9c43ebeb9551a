import { HardDriveDownload } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { ListedCopy } from '../../../../shared/ipc/copies.ts'
import type { Grant } from '../../../../shared/ipc/method.ts'
import type { CopyResult } from '../../../../shared/vault.ts'
import { useAction } from '../../../lib/action.ts'
import { api } from '../../../lib/api.ts'
import { useCommand } from '../../../lib/commands.ts'
import { formatBytes, plural } from '../../../lib/format.ts'
import { showSummary, toast } from '../../../lib/messages.ts'
import { runTask, useBusy } from '../../../lib/tasks.ts'
import { Banner, ErrorMessage } from '../../../ui/Banner.tsx'
import { Button } from '../../../ui/Button.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { Card } from '../../../ui/Layout.tsx'
import type { Handover } from '../../people/handover.ts'
import { HandoverDialog } from '../../people/HandoverDialog.tsx'
import { SharePreview } from '../../people/SharePreview.tsx'
import { CopyRow } from './CopyRow.tsx'
import { useCopies } from './list.ts'

type Trial = CopyResult & { copy: Grant }
type Open =
  | { kind: 'backup'; trial: Trial }
  | { kind: 'share'; users: string[]; place: Grant }
  | { kind: 'clear'; copy: ListedCopy }

async function write({ copy, cleared, warnings: told }: Trial): Promise<void> {
  const { bytes, warnings } = await runTask('Backing up', (api) =>
    api.copies.backup({ folder: copy.token, clear: cleared }),
  )
  const title = bytes > 0 ? `Backed up ${formatBytes(bytes)} to ${copy.name}` : `${copy.name} was up to date`
  showSummary({ title, skipped: [], warnings: warnings.filter((warning) => !told.includes(warning)) })
}

function BackupQuestion({ trial, onClose }: { trial: Trial; onClose: () => void }): ReactNode {
  const { warnings, cleared, copy } = trial
  return (
    <FormDialog
      title={cleared ? 'Clear the old backup first?' : 'Is this the right drive?'}
      size="medium"
      submitLabel={cleared ? 'Clear and back up' : 'Back up here anyway'}
      onSubmit={() => write(trial)}
      onClose={onClose}
    >
      {warnings.map((warning) => (
        <Banner key={warning} tone="warning">
          {warning}
        </Banner>
      ))}
      {cleared && (
        <p>
          The drive has no room for the old backup and the new one together. Keygrove checks the vault,
          deletes the old backup in “{copy.name}”, and then writes the new one. Until it has finished, that
          drive holds no usable backup.
        </p>
      )}
    </FormDialog>
  )
}

export function CopiesCard(): ReactNode {
  const copies = useCopies()
  const busy = useBusy()
  const [open, setOpen] = useState<Open | null>(null)
  const [handover, setHandover] = useState<Handover | null>(null)
  const { run, error } = useAction()
  const close = (): void => setOpen(null)

  async function backUp(folder: Grant | undefined): Promise<void> {
    if (!folder) return
    const trial = await runTask('Looking at the drive', (api) =>
      api.copies.tryBackup({ folder: folder.token }),
    )
    if (trial.cleared || trial.warnings.length > 0) setOpen({ kind: 'backup', trial })
    else await write(trial)
  }
  const chooseAndBackUp = (): Promise<void> =>
    run(async () =>
      backUp(
        (
          await api.app.choose({
            kind: 'folder',
            title: 'Choose where to keep the backup',
            button: 'Back up here',
          })
        )[0],
      ),
    )
  useCommand('backup', chooseAndBackUp)

  async function update({ id, kind, users }: ListedCopy): Promise<void> {
    const place = await api.copies.place({ id })
    return kind === 'backup' ? backUp(place) : setOpen({ kind, users, place })
  }
  async function updateAll(): Promise<void> {
    const { updated, newWords, ...problems } = await runTask('Updating copies', (api) =>
      api.copies.updateAll(),
    )
    showSummary({ title: `${plural(updated.length, 'copy', 'copies')} updated`, ...problems })
    const bundles = [...new Map(newWords.map((bundle) => [bundle.user, bundle])).values()]
    if (bundles.length > 0)
      setHandover({
        title: 'New words to pass on',
        note: 'The earlier words do not open the updated copies.',
        bundles,
      })
  }
  async function forget({ id, path }: ListedCopy): Promise<void> {
    await api.copies.forget({ id })
    toast(`${path} is off the list. Nothing in it was deleted.`)
  }

  return (
    <Card
      icon={HardDriveDownload}
      title="Backups and sticks"
      description={
        copies.length > 0
          ? 'The copies made on this computer.'
          : 'Keep an encrypted copy on another drive. An update copies only what changed.'
      }
      actions={
        <>
          {copies.length > 0 && (
            <Button
              isDisabled={busy || !copies.some(({ isPluggedIn }) => isPluggedIn)}
              onPress={() => run(updateAll)}
            >
              Update all plugged in
            </Button>
          )}
          <Button isDisabled={busy} onPress={chooseAndBackUp}>
            Back up…
          </Button>
        </>
      }
    >
      <ErrorMessage error={error} />
      {copies.length > 0 && (
        <ul className="item-list" aria-label="Copies">
          {copies.map((copy) => (
            <CopyRow
              key={copy.id}
              copy={copy}
              onUpdate={() => run(() => update(copy))}
              onClear={() => setOpen({ kind: 'clear', copy })}
              onForget={() => forget(copy)}
            />
          ))}
        </ul>
      )}
      {copies.some(({ holdsOldKeys }) => holdsOldKeys) && (
        <p className="hint">
          Someone who has lost access can still open a copy that holds old keys, until you update it.
        </p>
      )}
      {open?.kind === 'backup' && <BackupQuestion trial={open.trial} onClose={close} />}
      {open?.kind === 'share' && (
        <SharePreview users={open.users} place={open.place} onShared={setHandover} onClose={close} />
      )}
      {open?.kind === 'clear' && (
        <FormDialog
          title="Clear this copy?"
          submitLabel="Clear"
          danger
          onSubmit={() => runTask('Clearing the copy', (api) => api.copies.clearShare({ id: open.copy.id }))}
          onClose={close}
        >
          <p>
            The shared files and the bundles in {open.copy.path} are deleted. Anything else there stays, and
            so does the vault.
          </p>
        </FormDialog>
      )}
      {handover && <HandoverDialog {...handover} onClose={() => setHandover(null)} />}
    </Card>
  )
}
