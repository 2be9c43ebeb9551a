import { type ReactNode, useState } from 'react'
import type { BrowseRow } from '../../../../shared/vault.ts'
import { api } from '../../../lib/api.ts'
import { Banner } from '../../../ui/Banner.tsx'
import { Checkbox } from '../../../ui/Choice.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { launch } from '../actions.ts'

export function OpenWithDialog({ row, onClose }: { row: BrowseRow; onClose: () => void }): ReactNode {
  const [once, setOnce] = useState(true)
  const open = async (): Promise<void> => {
    if (once) await api.app.updateSettings({ warnBeforeOpenWith: false })
    void launch(row)
  }
  return (
    <FormDialog title="Open in another app?" submitLabel="Open" onSubmit={open} onClose={onClose}>
      <p>
        Your usual app for “{row.name}” gets a decrypted copy in a private temporary folder. Keygrove deletes
        the copy when it locks or quits.
      </p>
      <Banner tone="warning">
        The other app may keep copies of its own. Changes that you make there are not saved to the vault.
      </Banner>
      <Checkbox isSelected={once} onChange={setOnce}>
        Do not warn me again
      </Checkbox>
    </FormDialog>
  )
}
