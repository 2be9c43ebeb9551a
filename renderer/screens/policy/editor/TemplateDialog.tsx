import { type ReactNode, useState } from 'react'
import { type TemplateFieldId, type TemplateId, TEMPLATES } from '../../../../shared/templates.ts'
import { RadioGroup } from '../../../ui/Choice.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { TextField } from '../../../ui/Field.tsx'
import { adoptTemplate } from '../model/steps.ts'
import { selection } from '../saved.ts'
import type { Draft } from './draft.ts'

const OPTIONS = TEMPLATES.map(({ id, title, description }) => ({ id, label: title, description }))

export function TemplateDialog({ draft, onClose }: { draft: Draft; onClose: () => void }): ReactNode {
  const [id, setId] = useState<TemplateId>('departments')
  const [typed, setTyped] = useState<Partial<Record<TemplateFieldId, string>>>({})
  const template = TEMPLATES.find((each) => each.id === id)!

  function submit(): void {
    const lists = Object.entries(typed).map(([field, text]) => [
      field,
      text.split('\n').filter((line) => line.trim()),
    ])
    draft.add(adoptTemplate(draft.graph, template.build({ ...Object.fromEntries(lists), users: false })))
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
      <div className="template-form">
        <RadioGroup
          label="Shape"
          options={OPTIONS}
          value={id}
          onChange={(next) => {
            setId(next)
            setTyped({})
          }}
        />
        <div className="stack">
          {template.fields.map((field) => (
            <TextField
              key={`${id} ${field.id}`}
              label={field.title}
              description="One on each line."
              rows={template.fields.length > 1 ? 3 : 9}
              value={typed[field.id] ?? field.defaults.join('\n')}
              onChange={(text) => setTyped({ ...typed, [field.id]: text })}
              validate={(text) => (text.trim() ? null : 'Type at least one name.')}
            />
          ))}
        </div>
      </div>
    </FormDialog>
  )
}
