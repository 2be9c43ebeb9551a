import { readPolicy } from '../../../main/engine/input.ts'
import { planPolicy, planToDot } from '../../../main/engine/planning.ts'
import type { Strategy } from '../../../shared/policy.ts'
import type { Outcome } from '../outcome.ts'
import { printJson } from '../terminal/output.ts'
import { planLines } from '../views/plan.ts'

interface PlanOptions {
  strategy?: Strategy
  format?: 'table' | 'json' | 'dot'
  full?: boolean
}

export async function plan(file: string, { strategy, format, full }: PlanOptions): Promise<Outcome> {
  const policy = readPolicy(file)
  const result = planPolicy(policy, { strategy })
  if (format === 'json') {
    await printJson(result)
    return {}
  }
  if (format === 'dot') {
    const dot = planToDot(policy, result)
    return { json: { ...result, dot }, text: () => dot.trimEnd().split('\n') }
  }
  return { json: result, text: () => planLines(policy, result, full) }
}
