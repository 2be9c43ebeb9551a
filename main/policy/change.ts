/** Changing the policy: one commit, or a preview of it. */
import { KeygroveError } from '../../shared/errors.ts'
import { sum } from '../../shared/lists.ts'
import type { ChangeOptions, Impact, NameChanges, PolicyChange } from '../../shared/vault.ts'
import { counted, listed } from '../../shared/wording.ts'
import type { Copy } from '../read/copy.ts'
import type { Work } from '../work/work.ts'
import { trialDraft, withDraft } from '../write/begin.ts'
import { commit, type Occasion } from '../write/commit.ts'
import type { Draft } from '../write/draft.ts'
import { type Applied, applyPolicy } from './apply.ts'
import { editedPolicy, withIds } from './edit.ts'
import { reencrypt } from './reencrypt.ts'
import type { Request } from './transition.ts'

function requestFor({ hierarchy, state }: Draft, change: PolicyChange): Request {
  const policy = withIds(editedPolicy(hierarchy, change), hierarchy)
  const forest = state.exported ? 'keep' : 'best'
  const request: Request = { policy, strategy: state.strategy, forest, rotate: [], reset: [] }
  if (change.kind === 'rotate-label') return { ...request, rotate: [hierarchy.findLabel(change.name).id] }
  if (change.kind === 'reset-user') {
    const user = hierarchy.findUser(change.name)
    return {
      ...request,
      rotate: hierarchy.readBy([user]).map((z) => hierarchy.labels[z]!.id),
      reset: [user.id],
    }
  }
  if (change.kind !== 'replan') return request
  const strategy = change.strategy ?? state.strategy
  return { ...request, strategy, forest: strategy === state.strategy ? 'improve' : 'best' }
}

function summaryOf(
  change: PolicyChange,
  { labels, users, access, movedFiles, rotated }: Impact,
  draft: Draft,
): string {
  const part = (title: string, names: string[]): string[] =>
    names.length > 0 ? [`${title}: ${listed(names)}`] : []
  const named = (things: string, { added, removed, renamed }: NameChanges): string[] => [
    ...part(`${things} added`, added),
    ...part(`${things} removed`, removed),
    ...part(
      `${things} renamed`,
      renamed.map(({ from, to }) => `${from} to ${to}`),
    ),
  ]
  const comeOrGo = new Set([...users.added, ...users.removed])
  const parts = [
    ...(change.kind === 'replan' ? [`Planned anew with the ${draft.state.strategy} strategy`] : []),
    ...(change.kind === 'reset-user'
      ? [`Bundle of ${draft.hierarchy.findUser(change.name).name} declared lost`]
      : []),
    ...named('Labels', labels),
    ...named('Users', users),
    ...part(
      'Access changed for',
      access.map(({ user }) => user).filter((user) => !comeOrGo.has(user)),
    ),
    ...movedFiles.map(
      ({ from, to, files, gainedBy }) =>
        `${counted(files, 'file')} of ${from} moved to ${to}, and ${gainedBy.length > 0 ? `now also read by ${listed(gainedBy)}` : 'read by nobody new'}`,
    ),
    ...part('New keys for', rotated),
  ]
  return parts.join('. ') || `Policy of ${counted(draft.state.labels.length, 'label')} edited`
}

/** Commits a draft that holds a new policy, then re-encrypts what that exposed. The caller holds the lock. */
export async function commitPolicy(
  draft: Draft,
  applied: Applied,
  occasion: Occasion,
  defer = false,
): Promise<Impact> {
  await commit(draft, occasion)
  draft.forgetEntries()
  const impact = {
    ...applied.impact,
    applied: true,
    exposedBytes: sum(draft.state.exposed, (pack) => pack.bytes),
  }
  if (defer || applied.exposes.size === 0) return impact
  try {
    return {
      ...impact,
      exposedBytes: (await reencrypt(draft.copy, draft.work, applied.exposes)).exposedBytes,
    }
  } catch (error) {
    if (!(error instanceof KeygroveError)) throw error
    const cause = error.code === 'cancelled' ? '' : ` ${error.message}`
    throw new KeygroveError(
      error.code,
      `The change is saved, but old keys still open some files; re-encrypt to finish.${cause}`,
    )
  }
}

export async function changePolicy(
  copy: Copy,
  work: Work,
  change: PolicyChange,
  options: ChangeOptions,
): Promise<Impact> {
  const apply = (draft: Draft): Applied => applyPolicy(draft, requestFor(draft, change), options.moveFiles)
  if (options.dryRun) return apply(await trialDraft(copy, work)).impact
  return withDraft(copy, work, async (draft) => {
    const applied = apply(draft)
    if (!applied.changesSomething) return applied.impact
    const occasion = { action: change.kind, summary: summaryOf(change, applied.impact, draft) }
    return commitPolicy(draft, applied, occasion, options.defer)
  })
}
