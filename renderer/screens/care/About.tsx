import { Info } from 'lucide-react'
import type { ReactNode } from 'react'
import type { VaultStatus } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { useVault } from '../../lib/app-state.ts'
import { formatBytes, formatDate, plural } from '../../lib/format.ts'
import { Button } from '../../ui/Button.tsx'
import { Card } from '../../ui/Layout.tsx'

/** Leaves out the facts that have no value. */
export function Facts({ facts }: { facts: Record<string, string | undefined> }): ReactNode {
  return (
    <dl className="care-facts">
      {Object.entries(facts).map(
        ([term, value]) =>
          value && (
            <div key={term}>
              <dt className="muted">{term}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  )
}

export function About({ status }: { status: VaultStatus }): ReactNode {
  const { path, role } = useVault()
  const total = (of: 'files' | 'bytes'): number => status.labels.reduce((sum, label) => sum + label[of], 0)
  return (
    <Card
      icon={Info}
      title="About this copy"
      actions={<Button onPress={() => api.care.reveal()}>Show folder</Button>}
    >
      <Facts
        facts={{
          Folder: path,
          [role === 'owner' ? 'Holds' : 'You can read']:
            `${plural(total('files'), 'file')}, ${formatBytes(total('bytes'))}`,
          'Last changed': status.changedAt && formatDate(status.changedAt),
          'Vault ID': status.vaultId,
        }}
      />
    </Card>
  )
}
