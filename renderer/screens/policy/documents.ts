/** Files that the owner saves or opens: the policy document and reports. */
import type { Grant } from '../../../shared/ipc/method.ts'
import { api } from '../../lib/api.ts'
import { toast } from '../../lib/messages.ts'
import type { Draft } from './editor/draft.ts'
import { adoptDocument } from './model/steps.ts'

/** Asks where, has `write` put it there, and offers to show it. */
export async function saveAs(
  title: string,
  defaultName: string,
  write: (file: string) => Promise<void>,
): Promise<void> {
  const extension = defaultName.split('.').at(-1)!
  const filters = [{ name: extension.toUpperCase(), extensions: [extension] }]
  const file = await api.app.chooseSave({ title, defaultName, filters })
  if (!file) return
  await write(file.token)
  toast(`Saved ${file.name}`, { action: { label: 'Show', run: () => api.app.reveal({ token: file.token }) } })
}

export function exportPolicy(format: 'json' | 'dot'): Promise<void> {
  return saveAs('Export the policy in force', `policy.${format}`, (file) => api.policy.save({ file, format }))
}

/** The document goes into the draft, and nothing is applied. */
export async function importPolicy(draft: Draft, dropped?: Grant): Promise<void> {
  const filters = [
    { name: 'Policy documents', extensions: ['json'] },
    { name: 'All files', extensions: ['*'] },
  ]
  const file =
    dropped ?? (await api.app.choose({ kind: 'file', title: 'Import a policy document', filters }))[0]
  if (!file) return
  const step = adoptDocument(draft.graph, await api.policy.readDocument({ file: file.token }))
  draft.add(step)
  toast(
    step.length > 0
      ? `${file.name} is now your draft. Apply shows what it would change.`
      : `${file.name} changes nothing.`,
    { tone: 'info' },
  )
}
