import { type ReactNode, useState } from 'react'
import type { UserInfo } from '../../../shared/vault.ts'
import { FormDialog } from '../../ui/Dialog.tsx'
import { CheckList } from '../policy/pickers.tsx'
import { type Handover, share } from './handover.ts'

interface Props {
  users: readonly UserInfo[]
  chosen: readonly UserInfo[]
  onShared: (handover: Handover) => void
  onClose: () => void
}

export function ShareDialog({ users, chosen, onShared, onClose }: Props): ReactNode {
  const [names, setNames] = useState(chosen.map(({ name }) => name))
  async function submit(): Promise<false> {
    const handover = await share(names)
    if (handover) onShared(handover)
    return false
  }
  return (
    <FormDialog
      title="Share to a USB stick or folder"
      size="medium"
      submitLabel="Choose folder…"
      canSubmit={names.length > 0}
      onSubmit={submit}
      onClose={onClose}
    >
      <p className="muted">
        The folder gets only the files that these people may read, still encrypted, and a bundle for each of
        them.
      </p>
      <CheckList label="People" names={users.map(({ name }) => name)} value={names} onChange={setNames} />
      <p className="hint">
        Share to the same folder again to update it. Files that none of the chosen people may read are then
        taken off it.
      </p>
    </FormDialog>
  )
}
