/** Undoing the last change to files: from its toast, the menu or Ctrl+Z. */
import { useEffect, useEffectEvent } from 'react'
import type { Undoable } from '../../../shared/ipc/files.ts'
import { isDialogOpen } from '../../lib/dialogs.ts'
import { type Toast, toast, toasts } from '../../lib/messages.ts'
import { runTask } from '../../lib/tasks.ts'

const LABEL = 'Undo'

export async function undo(id: string): Promise<void> {
  toasts.set(toasts.get().filter(({ action }) => action?.label !== LABEL))
  const { summary } = await runTask('Undoing', (api) => api.history.undo({ id }))
  toast(`Undone: ${summary}`)
}

export function withdrawUndo(): void {
  toasts.set(
    toasts.get().map((shown) => (shown.action?.label === LABEL ? { ...shown, action: undefined } : shown)),
  )
}

/** Only the last change can be undone, so earlier toasts lose their buttons. */
export function undoAction({ undo: id }: Undoable): Toast['action'] {
  if (id === undefined) return undefined
  withdrawUndo()
  return { label: LABEL, run: () => undo(id) }
}

export function reportChange(text: string, result: Undoable): void {
  toast(text, { action: undoAction(result) })
}

/** Hears Ctrl+Z while the screen is in view, except where it undoes typing. */
export function useUndoKey(handler: () => unknown): void {
  const handle = useEffectEvent(handler)
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const isUndo =
        (event.ctrlKey || event.metaKey) &&
        !event.shiftKey &&
        !event.altKey &&
        event.key.toLowerCase() === 'z'
      if (!isUndo || event.repeat || isDialogOpen() || event.target instanceof HTMLInputElement) return
      event.preventDefault()
      handle()
    }
    window.addEventListener('keydown', onKeyDown)
    return () => window.removeEventListener('keydown', onKeyDown)
  }, [])
}
