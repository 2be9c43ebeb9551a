import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../../shared/ipc/method.ts'
import type { UserInfo } from '../../../../shared/vault.ts'
import { api } from '../../../lib/api.ts'
import { FormDialog } from '../../../ui/Dialog.tsx'
import { TableDialog } from './TableDialog.tsx'

interface Props {
  users: readonly UserInfo[]
  dropped?: Grant
  onClose: () => void
}

export function ImportDialog({ dropped, ...props }: Props): ReactNode {
  const [table, setTable] = useState(dropped)
  if (table) return <TableDialog key={table.token} file={table} {...props} />

  async function choose(): Promise<false> {
    const filters = [
      { name: 'Spreadsheets', extensions: ['xlsx', 'csv', 'tsv', 'txt'] },
      { name: 'All files', extensions: ['*'] },
    ]
    const [file] = await api.app.choose({ kind: 'file', title: 'Import people', filters })
    if (file) setTable(file)
    return false
  }
  return (
    <FormDialog
      title="Import people from a spreadsheet"
      submitLabel="Choose file…"
      onSubmit={choose}
      onClose={props.onClose}
    >
      <p className="muted">
        Use the staff list from Microsoft 365, Google Workspace, Outlook or your HR system as it comes, or a
        table like this one. You will see what it changes before anything is applied.
      </p>
      <table className="sheet-example" aria-label="Example">
        <thead>
          <tr>
            <th>name</th>
            <th>labels</th>
          </tr>
        </thead>
        <tbody>
          <tr>
            <td>chair</td>
            <td>Board</td>
          </tr>
          <tr>
            <td>payroll</td>
            <td>Finance; People</td>
          </tr>
        </tbody>
      </table>
    </FormDialog>
  )
}
