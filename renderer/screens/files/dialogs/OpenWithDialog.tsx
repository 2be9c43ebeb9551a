import { type ReactNode, useState } from 'react'
import type { BrowseRow } from '../../../../shared/files.ts'
import { api } from '../../../lib/api.ts'
import { Banner } from '../../../ui/Banner.tsx'
import { Checkbox } from '../../../ui/Choice.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { launch } from '../actions.ts'

export function OpenWithDialog({
  row,
  editable,
  onClose,
}: {
  row: BrowseRow
  editable: boolean
  onClose: () => void
}): ReactNode {
  const [once, setOnce] = useState(true)
  const open = async (): Promise<void> => {
    if (once) await api.app.updateSettings({ warnBeforeOpenWith: false })
    void launch(row)
  }
  return (
    <FormDialog title="Open a decrypted copy?" submitLabel="Open" onSubmit={open} onClose={onClose}>
      <p>
        Your usual app for “{row.name}” gets a decrypted copy in a private temporary folder. Keygrove deletes
        the copy when it locks or quits.
      </p>
      <p>
        {editable
          ? 'Each time you save there, the vault gets the new version under the same label.'
          : 'Changes that you make there do not go into the vault.'}{' '}
        Whatever else you save in that folder is kept, encrypted, until you say where it goes.
      </p>
      <Banner tone="warning">The other app may keep copies of its own.</Banner>
      <Checkbox isSelected={once} onChange={setOnce}>
        Do not warn me again
      </Checkbox>
    </FormDialog>
  )
}
