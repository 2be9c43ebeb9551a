import { type ReactNode, useState } from 'react'
import type { Problem, RepairResult } from '../../../shared/vault.ts'
import { plural } from '../../lib/format.ts'
import { showSummary, toast } from '../../lib/messages.ts'
import { runTask } from '../../lib/tasks.ts'
import { Checkbox } from '../../ui/Choice.tsx'
import { FormDialog } from '../../ui/Dialog.tsx'
import { filesOf, isLoss, isStray } from './Findings.tsx'

interface Props {
  problems: Problem[]
  onRepaired: (result: RepairResult) => void
  onClose: () => void
}

export function Repair({ problems, onRepaired, onClose }: Props): ReactNode {
  const [dropLost, setDropLost] = useState(false)
  const [removeStrays, setRemoveStrays] = useState(false)
  const lost = filesOf(problems).length
  const strays = problems.filter(isStray).length

  async function repair(): Promise<void> {
    const result = await runTask('Repairing the vault', (api) => api.care.repair({ dropLost, removeStrays }))
    onRepaired(result)
    const skipped = result.dropped.map((path) => ({ path, reason: 'its contents were damaged or missing' }))
    if (result.repaired.length > 0) showSummary({ title: 'The repair is done', skipped })
    else toast('Nothing could be mended without deleting something.', { tone: 'info' })
  }

  return (
    <FormDialog
      title="Repair the vault"
      submitLabel="Repair"
      danger={dropLost}
      onSubmit={repair}
      onClose={onClose}
    >
      <p className="muted">
        Keygrove rebuilds what it can from the vault’s spare parts, and deletes only what you tick.
      </p>
      {problems.some(isLoss) && (
        <Checkbox isSelected={dropLost} onChange={setDropLost}>
          <span className="option-text">
            Give up {lost > 0 ? `the ${plural(lost, 'file')}` : 'the files'} that cannot be read
            <span className="hint">This cannot be undone. Look for a backup first.</span>
          </span>
        </Checkbox>
      )}
      {strays > 0 && (
        <Checkbox isSelected={removeStrays} onChange={setRemoveStrays}>
          <span className="option-text">
            Delete {plural(strays, 'leftover')} from the vault’s folder
            <span className="hint">If the folder is synced, let syncing finish first.</span>
          </span>
        </Checkbox>
      )}
    </FormDialog>
  )
}
