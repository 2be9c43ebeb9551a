import { type ReactNode, useState } from 'react'
import type { ChangeInfo } from '../../../shared/files.ts'
import { api } from '../../lib/api.ts'
import { useCommand } from '../../lib/commands.ts'
import { formatDate } from '../../lib/format.ts'
import { toast } from '../../lib/messages.ts'
import { useBusy } from '../../lib/tasks.ts'
import { FormDialog } from '../../ui/Dialog.tsx'
import { undo, useUndoKey } from './undo.ts'

/** A slip of the finger must not reverse what was done an hour ago, so an older change is named first. */
const UNASKED_MS = 2 * 60 * 1000

export function UndoLast({ onUndo }: { onUndo?: () => void }): ReactNode {
  const [asked, setAsked] = useState<ChangeInfo>()
  const busy = useBusy()
  const reverse = ({ id }: ChangeInfo): Promise<void> => {
    onUndo?.()
    return undo(id)
  }
  async function start(): Promise<void> {
    if (busy) return toast('Wait for the work in progress, or cancel it.', { tone: 'info' })
    const last = await api.history.lastChange()
    if (!last) toast('There is nothing to undo.', { tone: 'info' })
    else if (Math.abs(Date.now() - Date.parse(last.time)) > UNASKED_MS) setAsked(last)
    else await reverse(last)
  }
  useUndoKey(start)
  useCommand('undo-change', start)
  if (!asked) return null
  return (
    <FormDialog
      title="Undo the last change?"
      submitLabel="Undo"
      onSubmit={() => reverse(asked)}
      onClose={() => setAsked(undefined)}
    >
      <p>{asked.summary}</p>
      <p className="hint">{formatDate(asked.time)}</p>
    </FormDialog>
  )
}
