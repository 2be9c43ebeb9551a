/** The policy document, and the choices that an owner makes once per vault. */
import { KeygroveError } from './errors.ts'
import { grouped } from './wording.ts'

export const STRATEGIES = ['tree', 'shallow', 'chain', 'all-keys'] as const
export type Strategy = (typeof STRATEGIES)[number]

export const PRFS = ['hmac-sha256', 'aes-256'] as const
export type PrfName = (typeof PRFS)[number]

export const POLICY_LIMITS = {
  labels: 20_000,
  users: 200_000,
  /** `reads` entries and users' labels, each counted over the whole policy. */
  links: 2_000_000,
  nameLength: 200,
} as const

export interface PolicyLabel {
  /** Stable across renames. `policy show` prints it; a document may leave it out. */
  id?: string
  name: string
  /** Names of labels below this one, directly or not. */
  reads: string[]
}

export interface PolicyUser {
  id?: string
  name: string
  labels: string[]
}

export interface Policy {
  labels: PolicyLabel[]
  users: PolicyUser[]
}

/** Two names with the same key are the same label, or the same user. */
export function nameKey(name: string): string {
  return name.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase()
}

/** `holder` starts the error, as in "The policy has at least…". A parser stops counting at the limit. */
export function checkLimit(count: number, limit: number, things: string, holder = 'The policy'): void {
  if (count <= limit) return
  throw new KeygroveError(
    'over-limit',
    `${holder} has at least ${grouped(count)} ${things}, which is more than the limit of ${grouped(limit)} ${things}; split it between several vaults.`,
  )
}
