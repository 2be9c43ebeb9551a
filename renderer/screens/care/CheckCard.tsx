import { ShieldCheck, Wrench } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import type { VerifyResult } from '../../../shared/vault.ts'
import { useAction } from '../../lib/action.ts'
import { useVault } from '../../lib/app-state.ts'
import { useCommand } from '../../lib/commands.ts'
import { formatBytes, formatDate } from '../../lib/format.ts'
import { runTask } from '../../lib/tasks.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { Card } from '../../ui/Layout.tsx'
import { Findings, isLoss, isRepairable } from './Findings.tsx'
import { Repair } from './Repair.tsx'

type Report = VerifyResult & { at: number; repaired?: boolean }

function Verdict({ report, action }: { report: Report; action: ReactNode }): ReactNode {
  const owner = useVault().role === 'owner'
  const checked = `Checked ${formatBytes(report.bytes)} on ${formatDate(report.at)}.`
  if (report.ok) {
    return (
      <Banner
        tone="success"
        title={`${report.repaired ? 'Repaired. ' : ''}Everything is whole.`}
        action={action}
      >
        {checked}
      </Banner>
    )
  }
  const lost = report.problems.some(isLoss)
  const advice = !owner
    ? 'Ask the owner for a new copy, or repair this one from another.'
    : lost
      ? 'If it is still being copied or synced, wait and check again. A repair can take it from another copy.'
      : 'A repair mends it.'
  return (
    <Banner
      tone={lost ? 'danger' : 'warning'}
      title={lost ? 'Part of this copy cannot be read.' : 'This copy is damaged, but no file is lost.'}
      action={action}
    >
      {advice}
    </Banner>
  )
}

/** Any copy but the owner's vault itself is only mended from another. */
export function CheckCard({ isItself }: { isItself: boolean }): ReactNode {
  const [report, setReport] = useState<Report>()
  const [repairing, setRepairing] = useState(false)
  const { run, pending, error } = useAction()
  const check = (): Promise<void> =>
    run(async () => {
      setReport(undefined)
      setReport({ ...(await runTask('Checking the vault', (api) => api.care.verify())), at: Date.now() })
    })
  useCommand('verify', check)

  const repair = report && (isItself ? report.problems.some(isRepairable) : !report.ok) && (
    <Button size="small" icon={Wrench} onPress={() => setRepairing(true)}>
      Repair…
    </Button>
  )
  return (
    <Card
      icon={ShieldCheck}
      title="Check for damage"
      description="Reads the whole vault and compares it with what its owner signed. It changes nothing."
      actions={
        <Button variant="primary" isPending={pending} onPress={check}>
          Check now
        </Button>
      }
    >
      <ErrorMessage error={error} />
      {report && <Verdict report={report} action={repair} />}
      {report && <Findings problems={report.problems} />}
      {report && repairing && (
        <Repair
          problems={report.problems}
          isItself={isItself}
          onRepaired={(result) =>
            setReport({ ...result, at: Date.now(), repaired: result.repaired.length > 0 })
          }
          onClose={() => setRepairing(false)}
        />
      )}
    </Card>
  )
}
