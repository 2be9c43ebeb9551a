import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../../shared/ipc/method.ts'
import { joinPath } from '../../../../shared/paths.ts'
import type { Source } from '../../../../shared/vault.ts'
import { api } from '../../../lib/api.ts'
import { formatList } from '../../../lib/format.ts'
import { useQuery } from '../../../lib/query.ts'
import { runTask } from '../../../lib/tasks.ts'
import { Banner } from '../../../ui/Banner.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { Disclosure } from '../../../ui/Disclosure.tsx'
import { TextField } from '../../../ui/Field.tsx'
import { named, sourceOf } from '../paths.ts'
import { LabelChoice } from './LabelChoice.tsx'
import { reportAdded } from './report-added.ts'

interface Props {
  grants: Grant[]
  folder: string
  sources: Source[]
  onClose: () => void
}

export function AddDialog({ grants, folder, sources, onClose }: Props): ReactNode {
  const earlier = sourceOf(joinPath(folder, grants[0]!.name), sources)
  const [label, setLabel] = useState(earlier?.label ?? null)
  const [typed, setTyped] = useState(folder)
  // A folder that exists may have a space at the end of its name.
  const to = typed === folder ? folder : typed.trim()
  const [patterns, setPatterns] = useState(earlier?.exclude.join('\n') ?? '')
  const paths = grants.map(({ name }) => joinPath(to, name))
  const { data: existing = [] } = useQuery(() => api.files.existing({ paths }), to)

  const add = (): void => {
    const exclude = patterns.split('\n').map((pattern) => pattern.trim())
    const input = { sources: grants.map(({ token }) => token), label: label!, to, exclude }
    void runTask(`Adding ${named(grants)}`, (api) => api.files.add(input)).then(reportAdded)
  }

  return (
    <FormDialog
      title={`Add ${named(grants)}`}
      submitLabel="Encrypt and add"
      canSubmit={label !== null}
      onSubmit={add}
      onClose={onClose}
    >
      <p className="muted">
        {grants.length > 1 && `${formatList(grants.map(({ name }) => name))}. `}
        The vault gets an encrypted copy. The originals stay where they are.
      </p>
      <LabelChoice value={label} onChange={setLabel} />
      {existing.length > 0 && (
        <Banner tone="warning" title={`Already in the vault: ${formatList(existing, 3)}.`}>
          Files with the same name and label will be replaced.
        </Banner>
      )}
      <Disclosure title="More options">
        <TextField
          label="Into the folder"
          placeholder="All files"
          description="A folder that does not exist is created."
          value={typed}
          onChange={setTyped}
        />
        <TextField
          label="Leave out"
          rows={2}
          description="One name or pattern on each line, such as *.tmp"
          value={patterns}
          onChange={setPatterns}
        />
      </Disclosure>
    </FormDialog>
  )
}
