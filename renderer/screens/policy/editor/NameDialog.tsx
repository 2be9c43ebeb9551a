import { type ReactNode, useState } from 'react'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { TextField } from '../../../ui/Field.tsx'
import { newId } from '../model/edits.ts'
import { nameProblem } from '../model/steps.ts'
import { selection } from '../saved.ts'
import type { Draft } from './draft.ts'

interface Props {
  draft: Draft
  /** The label to rename. Without it, one is added. */
  id?: string
  /** The label that is to read the new one. */
  under?: string
  onClose: () => void
}

export function NameDialog({ draft, id, under, onClose }: Props): ReactNode {
  const { labels } = draft.graph
  const [old, parent] = [id, under].map((each) => labels.get(each ?? ''))
  const [typed, setTyped] = useState(old?.name ?? '')
  const others = [...labels.values()].filter((label) => label !== old)

  function submit(): void {
    const name = typed.trim().normalize('NFC')
    if (old) return draft.add(name === old.name ? [] : [{ kind: 'rename-label', id: old.id, name }])
    const label = newId()
    draft.add([
      { kind: 'add-label', id: label, name },
      ...(parent ? [{ kind: 'link' as const, id: parent.id, label }] : []),
    ])
    selection.set({ kind: 'label', id: label })
  }

  return (
    <FormDialog
      title={old ? `Rename ${old.name}` : parent ? `Add a label that ${parent.name} reads` : 'Add a label'}
      submitLabel={old ? 'Rename' : 'Add'}
      onSubmit={submit}
      onClose={onClose}
    >
      <TextField
        label="Name"
        description={
          old ? 'A new name changes no key and no bundle.' : 'A team, a project or a level, such as Legal.'
        }
        autoFocus
        value={typed}
        onChange={setTyped}
        onFocus={({ target }) => target.select()}
        validate={(name) => nameProblem(name, others, 'label')}
      />
    </FormDialog>
  )
}
