import { type ReactNode, useState } from 'react'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { FIRST_CHOICE, policyOf, TemplateFields } from '../../../ui/TemplateFields.tsx'
import { adoptTemplate } from '../model/steps.ts'
import { selection } from '../saved.ts'
import type { Draft } from './draft.ts'

export function TemplateDialog({ draft, onClose }: { draft: Draft; onClose: () => void }): ReactNode {
  const [choice, setChoice] = useState(FIRST_CHOICE)

  function submit(): void {
    draft.add(adoptTemplate(draft.graph, policyOf(choice)))
    selection.set(null)
  }

  return (
    <FormDialog
      title="Start from a template"
      size="large"
      submitLabel="Use template"
      onSubmit={submit}
      onClose={onClose}
    >
      <p className="muted">
        The template replaces the labels in your draft. Those with the same name keep their files and people.
        Nothing changes until you apply it.
      </p>
      <TemplateFields value={choice} onChange={setChoice} />
    </FormDialog>
  )
}
