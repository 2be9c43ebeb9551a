/** Posting renewals: each due bundle goes into the vault, where its reader finds it. */
import { KeygroveError } from '../../shared/errors.ts'
import type { PostResult } from '../../shared/vault.ts'
import { listed } from '../../shared/wording.ts'
import type { UserRecord } from '../format/owner-state.ts'
import { bundleState } from '../policy/reports.ts'
import { commit } from '../write/commit.ts'
import type { Draft } from '../write/draft.ts'
import { postedUsers, renewalsFor } from '../write/renewals.ts'

/** A backup may have missed the reset that ended a personal key. */
export function requireSure({ state }: Draft, refused: string): void {
  if (state.unsure)
    throw new KeygroveError(
      'read-only-copy',
      `This vault went on from a backup, which may have missed a removal or a lost bundle, so ${refused}; restore it first.`,
    )
}

export async function postRenewals(draft: Draft): Promise<PostResult> {
  const { hierarchy, state } = draft
  requireSure(draft, 'it posts no renewal')
  const due = state.users.filter((user) => bundleState(hierarchy, user) === 'needs-renewing')
  const [earlier, able] = [postedUsers(draft), due.filter(({ passphrase }) => passphrase?.personal)]
  const posted = new Set(
    able.slice(0, Math.max(0, renewalsFor(draft, [...earlier, ...able]).size - earlier.length)),
  )
  const names = (users: Iterable<UserRecord>): string[] => [...users].map(({ name }) => name)
  if (posted.size > 0) {
    const at = new Date().toISOString()
    state.users = state.users.map((user) => {
      if (!posted.has(user)) return user
      const anchors = hierarchy.anchorsOf(user).digest
      return { ...user, passphrase: { ...user.passphrase!, posted: anchors }, exported: { anchors, at } }
    })
    await commit(draft, { action: 'post', summary: `Renewals posted for ${listed(names(posted))}` })
  }
  return { posted: names(posted), byHand: names(due.filter((user) => !posted.has(user))) }
}
