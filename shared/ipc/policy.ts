/** The policy of the open vault, and changes to it. */
import { z } from 'zod'
import { type Policy, type PolicyUser, STRATEGIES } from '../policy.ts'
import type { Impact, PolicyChange, VaultPlan } from '../vault.ts'
import { name, names, nothing, reads, token, writes } from './method.ts'

const user: z.ZodType<PolicyUser, PolicyUser> = z.object({ id: name.optional(), name, labels: names })

export const policySchema: z.ZodType<Policy, Policy> = z.object({
  labels: z.array(z.object({ id: name.optional(), name, reads: names })),
  users: z.array(user),
})

const change: z.ZodType<PolicyChange, PolicyChange> = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('apply'), policy: policySchema }),
  z.object({ kind: z.literal('replan'), strategy: z.enum(STRATEGIES).optional() }),
  z.object({ kind: z.literal(['add-user', 'set-user']), name, labels: names }),
  z.object({ kind: z.literal(['remove-user', 'reset-user', 'rotate-label']), name }),
  z.object({ kind: z.literal('import-users'), users: z.array(user), newLabels: names.optional() }),
  z.object({ kind: z.literal('rename-label'), from: name, to: name }),
])

const request = z.object({
  change,
  moveFiles: z.array(z.object({ from: name, to: name })).optional(),
  /** The policy that a whole document was edited from. If the vault has another by now, nothing is done. */
  base: policySchema.optional(),
})
export type ChangeRequest = z.infer<typeof request>

export const policy = {
  get: reads(nothing).returns<Policy>(),
  plan: reads(nothing).returns<VaultPlan>(),
  preview: reads(request).returns<Impact>(),
  change: writes(request.extend({ defer: z.boolean().optional() })).returns<Impact>(),
  /** Reads and checks a policy document, and applies nothing. */
  readDocument: reads(z.object({ file: token })).returns<Policy>(),
  save: reads(z.object({ file: token, format: z.enum(['json', 'dot']) })).returns(),
}
