/** What the planner says about a policy. */
import type { Strategy } from './policy.ts'

/** The paper's two schemes with public information appear as costs only. */
export type Scheme = Strategy | 'single-step' | 'multi-step'

export interface SchemeCost {
  strategy: Scheme
  totalSecrets: number
  maxSecretsPerUser: number
  maxDerivationSteps: number
  publicItems: number
}

export interface Plan extends SchemeCost {
  strategy: Strategy
  width: number
  leaves: number
  /** Label to its forest parent. */
  parents: Record<string, string | null>
  /** User to the labels whose secrets they hold. */
  secrets: Record<string, string[]>
  comparison: SchemeCost[]
}

/** A plan names every secret of every user, so one that hands out more than this is refused. */
export const MAX_PLANNED_SECRETS = 20_000_000
