import { type ReactNode, useState } from 'react'
import type { BrowseRow } from '../../../../shared/files.ts'
import { folderOf } from '../../../../shared/paths.ts'
import { api } from '../../../lib/api.ts'
import { plural } from '../../../lib/format.ts'
import { showSummary } from '../../../lib/messages.ts'
import { runTask } from '../../../lib/tasks.ts'
import { Checkbox } from '../../../ui/Choice.tsx'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { named, outermost, trailOf } from '../paths.ts'

interface Props {
  /** With none, the whole of `folder` is extracted. */
  rows: readonly BrowseRow[]
  folder: string
  onClose: () => void
}

export function ExtractDialog({ rows, folder, onClose }: Props): ReactNode {
  const [overwrite, setOverwrite] = useState(false)
  const items = rows.length > 0 ? rows : trailOf(folder).slice(-1)
  const what = items.length > 0 ? named(items) : 'all files'
  const paths = rows.length > 0 ? outermost(rows) : items.map(({ path }) => path)
  const base = paths.length === 1 ? folderOf(paths[0]!) : folder

  const extract = async (): Promise<boolean> => {
    const [out] = await api.app.choose({ kind: 'folder', title: 'Extract to', button: 'Extract here' })
    if (!out) return false
    const reveal = { label: 'Show', run: () => api.app.reveal({ token: out.token }) }
    void runTask(`Extracting ${what}`, (api) =>
      api.files.extract({ paths, base, overwrite, out: out.token }),
    ).then((result) =>
      showSummary(
        { ...result, title: `${plural(result.extracted, 'file')} extracted to ${out.name}` },
        reveal,
      ),
    )
    return true
  }

  return (
    <FormDialog title={`Extract ${what}`} submitLabel="Choose folder…" onSubmit={extract} onClose={onClose}>
      <p className="muted">
        Extracted copies are not encrypted: anyone who can open the folder can read them. The vault does not
        change.
      </p>
      <Checkbox isSelected={overwrite} onChange={setOverwrite}>
        Replace files that are already there
      </Checkbox>
    </FormDialog>
  )
}
