import { FolderOpen } from 'lucide-react'
import type { ReactNode } from 'react'
import { sendCommand } from '../../lib/commands.ts'
import { Button } from '../../ui/Button.tsx'
import { EmptyState } from '../../ui/Layout.tsx'

export function HomeScreen(): ReactNode {
  const open = (
    <Button variant="primary" onPress={() => sendCommand('open-vault')}>
      Open a vault…
    </Button>
  )
  return <EmptyState icon={FolderOpen} title="No vault is open" actions={open} />
}
