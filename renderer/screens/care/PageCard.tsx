import { Globe } from 'lucide-react'
import type { ReactNode } from 'react'
import { PAGE_NAME } from '../../../shared/page.ts'
import { api } from '../../lib/api.ts'
import { toast } from '../../lib/messages.ts'
import { useTrial } from '../../lib/query.ts'
import { Button } from '../../ui/Button.tsx'
import { Card } from '../../ui/Layout.tsx'
import { chooseFolder } from '../home/FolderField.tsx'
import { Facts } from './About.tsx'

async function save(): Promise<void> {
  const folder = await chooseFolder('Choose where to keep the page')
  if (!folder) return
  await api.copies.savePage({ folder: folder.token })
  toast(`“${PAGE_NAME}” is in ${folder.name}`)
}

export function PageCard(): ReactNode {
  const { data: digest } = useTrial((api) => api.copies.pageDigest(), null)
  return (
    <Card
      icon={Globe}
      title="The reader’s page"
      description={`“${PAGE_NAME}” opens any share in a browser. A page with another checksum is from another release, or was altered.`}
      actions={<Button onPress={save}>Save a copy…</Button>}
    >
      <Facts facts={{ 'SHA-256': digest }} />
    </Card>
  )
}
