import type { Handlers } from './handler.ts'

export const policyHandlers: Handlers<'policy'> = {
  get: (_, { state }) => state.vault.policy(),
  plan: (_, { state }) => state.vault.plan(),
  preview: ({ change, moveFiles }, { state, task }) =>
    state.vault.changePolicy(change, { moveFiles, dryRun: true }, task),
  change: ({ change, ...options }, { state, task }) => state.vault.changePolicy(change, options, task),
}
