import { formatBytes } from '../../lib/format.ts'
import { toast } from '../../lib/messages.ts'
import { runTask } from '../../lib/tasks.ts'

export async function reencrypt(): Promise<void> {
  const { reencryptedBytes, exposedBytes } = await runTask('Re-encrypting files', (api) =>
    api.care.reencrypt(),
  )
  if (exposedBytes === 0) toast(`Re-encrypted ${formatBytes(reencryptedBytes)}`)
  else toast(`${formatBytes(exposedBytes)} could not be re-encrypted. Check the vault.`, { tone: 'danger' })
}
