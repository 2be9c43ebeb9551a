import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import type { UserInfo } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { formatList } from '../../lib/format.ts'
import { Checkbox } from '../../ui/Choice.tsx'
import { FormDialog } from '../../ui/Dialog.tsx'
import { CheckList } from '../policy/pickers.tsx'
import type { Handover } from './handover.ts'
import { SharePreview } from './SharePreview.tsx'

interface Props {
  users: readonly UserInfo[]
  chosen: readonly UserInfo[]
  onShared: (handover: Handover) => void
  onClose: () => void
}

export function ShareDialog({ users, chosen, onShared, onClose }: Props): ReactNode {
  const [names, setNames] = useState(chosen.map(({ name }) => name))
  const [place, setPlace] = useState<Grant>()
  const [isZip, setIsZip] = useState(false)
  async function submit(): Promise<false> {
    const chosen = isZip
      ? await api.app.chooseSave({
          title: 'Save the zip',
          defaultName: `Files for ${formatList(names, 3)}.zip`,
          filters: [{ name: 'Zip files', extensions: ['zip'] }],
        })
      : (
          await api.app.choose({ kind: 'folder', title: 'Choose the USB stick or folder', button: 'Choose' })
        )[0]
    setPlace(chosen ?? undefined)
    return false
  }
  if (place) return <SharePreview users={names} place={place} onShared={onShared} onClose={onClose} />
  return (
    <FormDialog
      title="Share to a USB stick or folder"
      size="medium"
      submitLabel={isZip ? 'Save as…' : 'Choose folder…'}
      canSubmit={names.length > 0}
      onSubmit={submit}
      onClose={onClose}
    >
      <p className="muted">
        The folder gets only the files that these people may read, still encrypted, and for each person a
        bundle: the small file with their keys. They need install nothing.
      </p>
      <CheckList label="People" names={users.map(({ name }) => name)} value={names} onChange={setNames} />
      <Checkbox isSelected={isZip} onChange={setIsZip}>
        As one zip file, for mail or a transfer link
      </Checkbox>
      <p className="hint">You see what goes out before anything is written.</p>
    </FormDialog>
  )
}
