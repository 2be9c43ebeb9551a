import { type ReactNode, useState } from 'react'
import type { Source } from '../../../../shared/vault.ts'
import { runTask } from '../../../lib/tasks.ts'
import { Banner } from '../../../ui/Banner.tsx'
import { LabelChip } from '../../../ui/Chip.tsx'
import { Checkbox } from '../../../ui/Choice.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { Picker } from '../Picker.tsx'
import { reportAdded } from './report-added.ts'

interface Props {
  path: string
  sources: Source[]
  onChange: () => void
  onClose: () => void
}

export function UpdateDialog({ path: first, sources, onChange, onClose }: Props): ReactNode {
  const [path, setPath] = useState(first)
  const [prune, setPrune] = useState(false)
  const source = sources.find((known) => known.path === path)
  const update = (): void => {
    onChange()
    void runTask(`Updating “${path}”`, (api) => api.files.update({ path, prune })).then(reportAdded)
  }

  return (
    <FormDialog
      title="Update from source"
      submitLabel="Update"
      danger={prune}
      onSubmit={update}
      onClose={onClose}
    >
      <p className="muted">New and changed files are encrypted into the vault. The rest is left alone.</p>
      <Picker
        label="In the vault"
        autoFocus
        names={sources.map((known) => known.path)}
        value={path}
        onChange={setPath}
      >
        <span className="truncate">{path}</span>
      </Picker>
      {source && (
        <dl className="source-facts">
          <dt>Source</dt>
          <dd>{source.source}</dd>
          <dt>Label</dt>
          <dd>
            <LabelChip name={source.label} />
          </dd>
          {source.exclude.length > 0 && (
            <>
              <dt>Left out</dt>
              <dd>{source.exclude.join(', ')}</dd>
            </>
          )}
        </dl>
      )}
      <Checkbox isSelected={prune} onChange={setPrune}>
        Delete files that are not in the source
      </Checkbox>
      {prune && (
        <Banner tone="warning">
          This includes files with this label that you added to the folder from elsewhere. It cannot be
          undone.
        </Banner>
      )}
    </FormDialog>
  )
}
