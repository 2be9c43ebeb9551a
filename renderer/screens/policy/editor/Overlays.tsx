import { Pencil, Plus, RefreshCw, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { ContextMenu, MenuItem, MenuSeparator } from '../../../ui/Menu.tsx'
import { ChangeDialog } from '../change/ChangeDialog.tsx'
import type { Saved } from '../saved.ts'
import type { Actions, Overlay } from './actions.ts'
import { ApplyDialog } from './ApplyDialog.tsx'
import type { Draft } from './draft.ts'
import { NameDialog } from './NameDialog.tsx'
import { TemplateDialog } from './TemplateDialog.tsx'

interface Props {
  overlay: Overlay
  draft: Draft
  saved: Saved
  actions: Actions
  onClose: () => void
}

export function Overlays({ overlay, draft, saved, actions, onClose }: Props): ReactNode {
  switch (overlay.kind) {
    case 'add':
      return <NameDialog key="add" draft={draft} under={overlay.under} onClose={onClose} />
    case 'rename':
      return <NameDialog key="rename" draft={draft} id={overlay.id} onClose={onClose} />
    case 'template':
      return <TemplateDialog draft={draft} onClose={onClose} />
    case 'apply':
      return <ApplyDialog draft={draft} saved={saved} onClose={onClose} />
    case 'rotate': {
      const name = saved.graph.labels.get(overlay.id)?.name ?? ''
      return (
        <ChangeDialog
          title={`Give ${name} a new key?`}
          submitLabel="Replace key"
          done={`${name} has a new key`}
          request={{ change: { kind: 'rotate-label', name } }}
          onClose={onClose}
        >
          <p className="muted">
            Do this if its key may have leaked. It happens at once, apart from any draft.
          </p>
        </ChangeDialog>
      )
    }
    case 'menu': {
      const { id, at } = overlay
      return (
        <ContextMenu label="Label" at={at} onClose={onClose}>
          <MenuItem icon={Pencil} onAction={() => actions.rename(id)}>
            Rename…
          </MenuItem>
          <MenuItem icon={Plus} onAction={() => actions.add(id)}>
            Add a label below…
          </MenuItem>
          <MenuItem
            icon={RefreshCw}
            isDisabled={!saved.graph.labels.has(id)}
            onAction={() => actions.rotate(id)}
          >
            Give it a new key…
          </MenuItem>
          <MenuSeparator />
          <MenuItem icon={Trash2} danger onAction={actions.remove}>
            Delete
          </MenuItem>
        </ContextMenu>
      )
    }
  }
}
