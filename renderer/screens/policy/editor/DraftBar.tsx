import { Redo2, Undo2 } from 'lucide-react'
import { type ReactNode, useEffect, useEffectEvent } from 'react'
import { isDialogOpen } from '../../../lib/dialogs.ts'
import { plural } from '../../../lib/format.ts'
import { Button, IconButton } from '../../../ui/Button.tsx'
import { Badge } from '../../../ui/Chip.tsx'
import type { Draft } from './draft.ts'

export function DraftBar({ draft, onApply }: { draft: Draft; onApply: () => void }): ReactNode {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    // A field with text in it has its own undo.
    const typing = event.target instanceof HTMLInputElement && event.target.value !== ''
    const key = event.key.toLowerCase()
    if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y') || typing || isDialogOpen()) return
    event.preventDefault()
    if (key === 'y' || event.shiftKey) draft.redo()
    else draft.undo()
  })
  useEffect(() => {
    window.addEventListener('keydown', onKeyDown)
    return () => window.removeEventListener('keydown', onKeyDown)
  }, [])

  return (
    <>
      <div className="draft-history">
        <IconButton size="small" icon={Undo2} label="Undo" isDisabled={!draft.canUndo} onPress={draft.undo} />
        <IconButton size="small" icon={Redo2} label="Redo" isDisabled={!draft.canRedo} onPress={draft.redo} />
      </div>
      <span className="grow draft-state" role="status">
        {draft.changes > 0 ? (
          <Badge tone="info">Draft: {plural(draft.changes, 'edit')}</Badge>
        ) : (
          <span className="hint">This policy is in force</span>
        )}
      </span>
      {draft.changes > 0 && (
        <>
          <Button variant="quiet" onPress={draft.discard}>
            Discard
          </Button>
          <Button variant="primary" onPress={onApply}>
            Apply…
          </Button>
        </>
      )}
    </>
  )
}
