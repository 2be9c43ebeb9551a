import { HardDriveDownload } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { Grant } from '../../../shared/ipc/method.ts'
import { useAction } from '../../lib/action.ts'
import { api } from '../../lib/api.ts'
import { useCommand } from '../../lib/commands.ts'
import { formatBytes, formatDate } from '../../lib/format.ts'
import { runTask } from '../../lib/tasks.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { Card } from '../../ui/Layout.tsx'

export function BackupCard(): ReactNode {
  const [last, setLast] = useState<{ copy: Grant; bytes: number; at: number }>()
  const { run, pending, error } = useAction()
  const backUp = (known?: Grant): Promise<void> =>
    run(async () => {
      const title = 'Choose where to keep the backup'
      const folder = known ?? (await api.app.choose({ kind: 'folder', title, button: 'Back up here' }))[0]
      if (!folder) return
      const result = await runTask('Backing up', (api) => api.care.backup({ folder: folder.token }))
      setLast({ ...result, at: Date.now() })
    })
  useCommand('backup', () => backUp())

  return (
    <Card
      icon={HardDriveDownload}
      title="Back up"
      description="Keep an encrypted copy on another drive. Choose the same place again, and only what changed is copied."
      actions={
        <Button isPending={pending} onPress={() => backUp()}>
          Back up…
        </Button>
      }
    >
      <ErrorMessage error={error} />
      {last && !error && !pending && (
        <Banner
          tone="success"
          title={last.bytes > 0 ? `Copied ${formatBytes(last.bytes)}.` : 'Already up to date.'}
          action={
            <Button size="small" onPress={() => backUp(last.copy)}>
              Update again
            </Button>
          }
        >
          Backed up to {last.copy.location} on {formatDate(last.at)}.
        </Banner>
      )}
    </Card>
  )
}
