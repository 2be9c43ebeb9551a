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

const edit = z.union([
  z.object({ kind: z.enum(['add-label', 'rename-label', 'add-person', 'rename-person']), id: name, name }),
  z.object({ kind: z.enum(['remove-label', 'remove-person']), id: name }),
  // The label `id` starts or stops reading `label`, or the person `id` is given it or loses it.
  z.object({ kind: z.enum(['link', 'unlink', 'give', 'take']), id: name, label: name }),
])
export type Edit = z.infer<typeof edit>

/** Steps after `done` were undone. `startedOn` is the digest of the policy under the first. */
export const draftSchema = z.object({
  steps: z.array(z.array(edit)),
  done: z.int().min(0),
  startedOn: name.optional(),
})
export type KeptDraft = z.infer<typeof draftSchema>

export const policy = {
  get: reads(nothing).returns<Policy>(),
  labels: reads(nothing).returns<Policy['labels']>(),
  /** The changes that are not applied yet. They are sealed in the keyring, and null drops them. */
  draft: reads(nothing).returns<KeptDraft | null>(),
  keepDraft: reads(z.object({ vaultId: name, draft: draftSchema.nullable() })).returns(),
  plan: reads(nothing).returns<VaultPlan>(),
  preview: reads(request).returns<Impact>(),
  change: writes(request.extend({ defer: z.boolean().optional() })).returns<Impact>(),
  /** Reads and checks a policy document, and applies nothing. */
  readDocument: reads(z.object({ file: token })).returns<Policy>(),
  save: reads(z.object({ file: token, format: z.enum(['json', 'dot']) })).returns(),
}
