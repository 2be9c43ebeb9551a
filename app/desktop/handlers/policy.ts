import { isDeepStrictEqual } from 'node:util'
import type { Task, Vault } from '../../../main/engine/api.ts'
import { readPolicy } from '../../../main/engine/input.ts'
import { compilePolicy, planToDot } from '../../../main/engine/planning.ts'
import { KeygroveError } from '../../../shared/errors.ts'
import { type ChangeRequest, draftSchema } from '../../../shared/ipc/policy.ts'
import type { ChangeOptions, Impact } from '../../../shared/vault.ts'
import { saveText } from '../save-text.ts'
import type { Handlers } from './handler.ts'

/** A document edited from an earlier policy would undo what came between, such as a user's removal. */
async function changePolicy(
  vault: Vault,
  { change, base, ...options }: ChangeRequest & ChangeOptions,
  task: Task,
): Promise<Impact> {
  if (base && !isDeepStrictEqual(base, await vault.policy())) {
    throw new KeygroveError(
      'changed',
      'The policy was changed elsewhere a moment ago, so nothing was applied. Review this change again.',
    )
  }
  return vault.changePolicy(change, options, task)
}

export const policyHandlers: Handlers<'policy'> = {
  get: (_, { state }) => state.vault.policy(),
  labels: async (_, { state }) => (await state.vault.policy()).labels,
  draft: (_, { state }) =>
    draftSchema.safeParse(state.session.fromDesk(`draft ${state.vault.vaultId}`)).data ?? null,
  keepDraft: ({ vaultId, draft }, { state }) =>
    state.session.putOnDesk(`draft ${vaultId}`, draft ?? undefined),
  plan: (_, { state }) => state.vault.plan(),
  preview: (request, { state, task }) => changePolicy(state.vault, { ...request, dryRun: true }, task),
  change: (request, { state, task }) => changePolicy(state.vault, request, task),
  readDocument: ({ file }, { grants }) => compilePolicy(readPolicy(grants.path(file, 'file'))).policy,

  async save({ file, format }, context) {
    const { vault } = context.state
    const policy = await vault.policy()
    const text =
      format === 'dot' ? planToDot(policy, await vault.plan()) : `${JSON.stringify(policy, null, 2)}\n`
    await saveText(context, file, text)
  },
}
