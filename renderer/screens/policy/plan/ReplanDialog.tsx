import { type ReactNode, useState } from 'react'
import { STRATEGIES } from '../../../../shared/policy.ts'
import type { VaultPlan } from '../../../../shared/vault.ts'
import { plural } from '../../../lib/format.ts'
import { RadioGroup } from '../../../ui/Choice.tsx'
import { ChangeDialog } from '../change/ChangeDialog.tsx'
import { SCHEMES } from './schemes.ts'

export function ReplanDialog({ plan, onClose }: { plan: VaultPlan; onClose: () => void }): ReactNode {
  const [strategy, setStrategy] = useState(plan.strategy)
  const options = STRATEGIES.map((id) => {
    const { totalSecrets } = plan.comparison.find((row) => row.strategy === id)!
    return { id, ...SCHEMES[id], label: `${SCHEMES[id].label}: ${plural(totalSecrets, 'secret')}` }
  })
  return (
    <ChangeDialog
      title="Re-plan the keys"
      submitLabel="Re-plan"
      done="The keys are planned anew"
      request={{ change: { kind: 'replan', strategy } }}
      onClose={onClose}
    >
      <div className="strategy-choice">
        <RadioGroup label="Strategy" options={options} value={strategy} onChange={setStrategy} />
      </div>
    </ChangeDialog>
  )
}
