import { type ReactNode, useState } from 'react'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { LabelChoice } from './LabelChoice.tsx'

interface Props {
  title: string
  submitLabel: string
  suggested?: string
  /** Why a label is needed. */
  children: ReactNode
  onSubmit: (label: string) => unknown
  onClose: () => void
}

export function ChooseLabelDialog({ suggested, children, onSubmit, ...props }: Props): ReactNode {
  const [label, setLabel] = useState(suggested ?? null)
  return (
    <FormDialog {...props} canSubmit={label !== null} onSubmit={() => onSubmit(label!)}>
      <p className="muted">{children}</p>
      <LabelChoice value={label} onChange={setLabel} />
    </FormDialog>
  )
}
