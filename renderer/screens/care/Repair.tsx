import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import type { Problem, RepairResult } from '../../../shared/vault.ts'
import { useVault } from '../../lib/app-state.ts'
import { plural } from '../../lib/format.ts'
import { showSummary, toast } from '../../lib/messages.ts'
import { useTrial } from '../../lib/query.ts'
import { runTask } from '../../lib/tasks.ts'
import { Checkbox } from '../../ui/Choice.tsx'
import { FormDialog } from '../../ui/Dialog.tsx'
import { FolderField } from '../home/FolderField.tsx'
import { filesOf, isLoss, isStray } from './Findings.tsx'

interface Props {
  problems: Problem[]
  isItself: boolean
  onRepaired: (result: RepairResult) => void
  onClose: () => void
}

export function Repair({ problems, isItself, onRepaired, onClose }: Props): ReactNode {
  const [dropLost, setDropLost] = useState(false)
  const [removeStrays, setRemoveStrays] = useState(false)
  const [chosen, choose] = useState<Grant>()
  const { role, keptAt } = useVault()
  const isLost = problems.some(isLoss)
  const { data: backup } = useTrial(async (api) => {
    const found =
      isItself && isLost
        ? (await api.copies.list()).find(({ kind, isPluggedIn }) => kind === 'backup' && isPluggedIn)
        : undefined
    return found && api.copies.place({ id: found.id })
  }, null)
  const from = chosen ?? backup
  const lost = filesOf(problems).length
  const strays = problems.filter(isStray).length

  async function repair(): Promise<void> {
    const result = await runTask('Repairing the vault', (api) =>
      api.care.repair({ dropLost, removeStrays, from: from?.token }),
    )
    onRepaired(result)
    const skipped = result.dropped.map((path) => ({ path, reason: 'its contents were damaged or missing' }))
    if (result.repaired.length > 0) showSummary({ title: 'The repair is done', skipped })
    else toast('Nothing could be mended without deleting something.', { tone: 'info' })
  }

  return (
    <FormDialog
      title="Repair the vault"
      submitLabel="Repair"
      size="medium"
      danger={dropLost}
      canSubmit={from !== undefined || isItself || (role === 'owner' && keptAt !== undefined)}
      onSubmit={repair}
      onClose={onClose}
    >
      <p className="muted">
        Keygrove rebuilds what it can from the vault’s spare parts, and deletes only what you tick.
      </p>
      {(isLost || !isItself) && (
        <FolderField
          label="Take what is lost from"
          placeholder={(role === 'owner' && !isItself && keptAt) || 'A backup or another copy'}
          value={from}
          onChange={choose}
        />
      )}
      {isItself && isLost && (
        <Checkbox isSelected={dropLost} onChange={setDropLost}>
          <span className="option-text">
            Give up {lost > 0 ? `the ${plural(lost, 'file')}` : 'the files'} that cannot be read
            <span className="hint">They return if a backup with them turns up.</span>
          </span>
        </Checkbox>
      )}
      {isItself && strays > 0 && (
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
