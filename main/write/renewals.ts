/** The renewals that a root carries. They follow from the users, so none outlasts its personal key or its anchors. */
import type { Grant } from '../format/bundle.ts'
import type { UserRecord } from '../format/owner-state.ts'
import { renewalSlot, sealRenewal } from '../format/renewal.ts'
import { MAX_RENEWAL_BYTES, type Root } from '../format/root.ts'
import type { Draft } from './draft.ts'

export function grantOf({ state, hierarchy }: Draft, user: UserRecord): Grant {
  return {
    keyGeneration: state.keyGeneration,
    vaultName: state.name,
    userId: user.id,
    user: user.name,
    anchors: hierarchy.secretsOf(user),
  }
}

/** Those that fit into a root, in the order given. */
export function renewalsFor(draft: Draft, users: readonly UserRecord[]): Root['renewals'] {
  const renewals: Root['renewals'] = new Map()
  let room = MAX_RENEWAL_BYTES
  for (const user of users) {
    const key = draft.keys.personalKey(user.passphrase!.id)
    const sealed = sealRenewal(grantOf(draft, user), key)
    if ((room -= sealed.length) < 0) break
    renewals.set(renewalSlot(key), sealed)
  }
  return renewals
}

export function postedUsers({ state, hierarchy }: Draft): UserRecord[] {
  return state.users.filter(
    (user) => user.passphrase?.posted && user.passphrase.posted === hierarchy.anchorsOf(user).digest,
  )
}

export function postedRenewals(draft: Draft): Root['renewals'] {
  const { base, state } = draft
  const isSame = state.users === base?.owner?.state.users && state.labels === base.owner.state.labels
  return isSame ? base.root.renewals : renewalsFor(draft, postedUsers(draft))
}
