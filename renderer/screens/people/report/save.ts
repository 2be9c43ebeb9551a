import { api } from '../../../lib/api.ts'
import { saveAs } from '../../policy/documents.ts'

export function saveReport(by: 'user' | 'file', user?: string): Promise<void> {
  const name = user === undefined ? `access by ${by === 'user' ? 'person' : 'file'}` : `files of ${user}`
  return saveAs('Export the access report', `${name}.csv`, (file) =>
    api.people.saveReport({ file, by, user }),
  )
}
