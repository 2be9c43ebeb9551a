import type { ReactNode } from 'react'
import type { ChangeRequest } from '../../../shared/ipc/policy.ts'
import type { UserInfo } from '../../../shared/vault.ts'
import { plural } from '../../lib/format.ts'
import { ChangeDialog } from '../policy/change/ChangeDialog.tsx'
import { editUsers } from './PersonDialog.tsx'

export function RemoveDialog({
  people,
  onClose,
}: {
  people: readonly UserInfo[]
  onClose: () => void
}): ReactNode {
  const name = people.length === 1 ? people[0]!.name : undefined
  const who = name ?? plural(people.length, 'person', 'people')
  const ids = new Set<string | undefined>(people.map(({ id }) => id))
  const removeAll = (): Promise<ChangeRequest> => editUsers((users) => users.filter(({ id }) => !ids.has(id)))
  return (
    <ChangeDialog
      title={`Remove ${who}?`}
      submitLabel="Remove"
      danger
      done={`Removed ${who}`}
      request={name === undefined ? removeAll : { change: { kind: 'remove-user', name } }}
      onClose={onClose}
    />
  )
}

export function LostDialog({
  person: { name },
  onClose,
}: {
  person: UserInfo
  onClose: () => void
}): ReactNode {
  return (
    <ChangeDialog
      title={`Has ${name} lost their bundle?`}
      submitLabel="Replace keys"
      danger
      done={`The keys of ${name} are replaced`}
      request={{ change: { kind: 'reset-user', name } }}
      onClose={onClose}
    >
      <p className="muted">
        If someone else may have it, replace every key in it; {name} then gets a new bundle with seven new
        words. The lost one still opens older copies of the vault. If it was only deleted, just export it
        again.
      </p>
    </ChangeDialog>
  )
}
