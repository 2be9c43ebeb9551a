import { type ReactNode, useState } from 'react'
import { hasCode } from '../../../../shared/errors.ts'
import type { BrowseRow } from '../../../../shared/files.ts'
import { useVault } from '../../../lib/app-state.ts'
import { plural } from '../../../lib/format.ts'
import { toast } from '../../../lib/messages.ts'
import { runTask } from '../../../lib/tasks.ts'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { named, outermost } from '../paths.ts'
import { ChooseLabelDialog } from './ChooseLabelDialog.tsx'

/** Takes files from the open backup into the vault itself. */
export function TakeDialog({
  rows,
  onClose,
}: {
  rows: readonly BrowseRow[]
  onClose: () => void
}): ReactNode {
  const { keptAt } = useVault()
  const [needsLabel, setNeedsLabel] = useState(false)
  async function take(label?: string): Promise<boolean> {
    try {
      const changes = await runTask(`Putting back ${named(rows)}`, (api) =>
        api.copies.take({ paths: outermost(rows), label }),
      )
      toast(
        changes.length > 0
          ? `${plural(changes.length, 'file')} put back into the vault`
          : 'The vault has these files as they are here.',
      )
      return true
    } catch (error) {
      if (!hasCode(error, 'label-needed')) throw error
      setNeedsLabel(true)
      return false
    }
  }
  const form = { title: `Put back ${named(rows)}?`, submitLabel: 'Put back', onClose }
  return needsLabel ? (
    <ChooseLabelDialog {...form} onSubmit={take}>
      The labels have changed since this backup, so choose who reads it.
    </ChooseLabelDialog>
  ) : (
    <FormDialog {...form} onSubmit={() => take()}>
      <p className="muted">
        It goes into the vault in {keptAt}. If the file has changed since, that version is kept too.
      </p>
    </FormDialog>
  )
}
