import { type ReactNode, useState } from 'react'
import type { KeptFile } from '../../../../shared/files.ts'
import { nameOf } from '../../../../shared/paths.ts'
import { api, onEvent } from '../../../lib/api.ts'
import { useAppState } from '../../../lib/app-state.ts'
import { formatBytes, formatDate, plural } from '../../../lib/format.ts'
import { toast } from '../../../lib/messages.ts'
import { useQuery } from '../../../lib/query.ts'
import { runTask } from '../../../lib/tasks.ts'
import { Banner } from '../../../ui/Banner.tsx'
import { Button } from '../../../ui/Button.tsx'
import { Dialog, FormDialog } from '../../../ui/Dialog.tsx'
import { reportChange } from '../../history/undo.ts'
import { ChooseLabelDialog } from '../dialogs/ChooseLabelDialog.tsx'

onEvent('saved', ({ change: { path, action, label, from } }) => {
  if (action === 'kept-both')
    toast(`“${nameOf(from!)}” had changed in the vault too, so your edit is saved as “${nameOf(path)}”.`, {
      tone: 'info',
    })
  else toast(`“${nameOf(path)}” saved to the vault as ${label}`)
})

async function saveCopy({ id, path }: KeptFile): Promise<void> {
  const to = await api.app.chooseSave({ title: 'Save a copy', defaultName: nameOf(path) })
  if (!to) return
  await runTask(`Saving “${to.name}”`, (api) => api.files.saveKept({ id, to: to.token }))
  toast(`“${to.name}” saved. That copy is not encrypted.`)
}

async function store({ id, path }: KeptFile, label: string): Promise<void> {
  const result = await runTask(`Adding “${nameOf(path)}”`, (api) => api.files.storeKept({ id, label }))
  reportChange(`“${result.path}” added as ${result.label}`, result)
}

/** Offers the files that other apps saved, and that are not in a vault yet. */
export function KeptNotice(): ReactNode {
  const { vault } = useAppState()
  const { data: files = [] } = useQuery(() => api.files.kept())
  const [isOpen, setOpen] = useState(false)
  const [asking, setAsking] = useState<{ kind: 'store' | 'discard'; file: KeptFile }>()
  if (asking && !files.some(({ id }) => id === asking.file.id)) setAsking(undefined)
  if (files.length === 0 && isOpen) setOpen(false)
  if (files.length === 0) return null
  const close = (): void => setAsking(undefined)
  const isOwners = (file: KeptFile): boolean => vault?.role === 'owner' && vault.vaultId === file.vaultId
  const stateOf = (file: (typeof files)[number]): string =>
    file.problem
      ? `Not in the vault yet. ${file.problem}`
      : file.kind === 'beside'
        ? 'Saved beside a file that you had opened.'
        : 'Your changes to a file that you had opened.'

  return (
    <>
      <Banner
        tone="warning"
        action={
          <Button size="small" onPress={() => setOpen(true)}>
            Review…
          </Button>
        }
      >
        {files.length === 1 ? `“${nameOf(files[0]!.path)}” was` : `${plural(files.length, 'file')} were`}{' '}
        saved in another app, and {files.length === 1 ? 'is' : 'are'} kept safe on this computer, but not in
        the vault.
      </Banner>
      {isOpen && (
        <Dialog title="Saved in another app" size="large" onClose={() => setOpen(false)}>
          <p className="muted">
            These are encrypted on this computer. An owner’s changes go into their vault by themselves, as
            soon as it is open and can be changed.
          </p>
          <ul className="item-list" aria-label="Saved files">
            {files.map((file) => (
              <li key={file.id} className="row">
                <div className="grow">
                  <div className="truncate">{file.path}</div>
                  <div className="hint">
                    {formatBytes(file.size)} · {formatDate(file.savedAt)} · {stateOf(file)}
                  </div>
                </div>
                {isOwners(file) && (
                  <Button size="small" variant="primary" onPress={() => setAsking({ kind: 'store', file })}>
                    Add to vault…
                  </Button>
                )}
                <Button size="small" onPress={() => saveCopy(file)}>
                  Save a copy…
                </Button>
                <Button size="small" onPress={() => setAsking({ kind: 'discard', file })}>
                  Discard…
                </Button>
              </li>
            ))}
          </ul>
          {asking?.kind === 'store' && (
            <ChooseLabelDialog
              title={`Add “${nameOf(asking.file.path)}”`}
              submitLabel="Encrypt and add"
              suggested={asking.file.label}
              onSubmit={(label) => store(asking.file, label)}
              onClose={close}
            >
              It goes into the folder of the file that you had opened.
            </ChooseLabelDialog>
          )}
          {asking?.kind === 'discard' && (
            <FormDialog
              title={`Discard “${nameOf(asking.file.path)}”?`}
              submitLabel="Discard"
              danger
              onSubmit={() => api.files.discardKept({ id: asking.file.id })}
              onClose={close}
            >
              <p className="muted">What you saved is not in the vault, and cannot be brought back.</p>
            </FormDialog>
          )}
        </Dialog>
      )}
    </>
  )
}
