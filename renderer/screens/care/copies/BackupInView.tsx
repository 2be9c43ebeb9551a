import { Wrench } from 'lucide-react'
import type { ReactNode } from 'react'
import { toast } from '../../../lib/messages.ts'
import { runTask, useBusy } from '../../../lib/tasks.ts'
import { Button } from '../../../ui/Button.tsx'
import { Card } from '../../../ui/Layout.tsx'

async function mend(): Promise<void> {
  const { repaired, ok } = await runTask('Mending the vault', (api) => api.copies.mendVault())
  if (!ok)
    toast('The vault still lacks something that this backup does not have. Open it and check it.', {
      tone: 'danger',
    })
  else toast(repaired.length > 0 ? 'The vault is mended, and whole.' : 'The vault was whole already.')
}

/** For a vault that may be too damaged to open. */
export function BackupInView({ keptAt }: { keptAt: string }): ReactNode {
  return (
    <Card
      icon={Wrench}
      title="Mend the vault from this backup"
      description={`Replaces what is damaged or missing in ${keptAt}. Later changes stay.`}
      actions={
        <Button isDisabled={useBusy()} onPress={mend}>
          Mend the vault
        </Button>
      }
    />
  )
}
