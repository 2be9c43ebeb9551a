import { type ReactNode, useState } from 'react'
import type { ChangeRequest } from '../../../shared/ipc/policy.ts'
import type { PolicyUser } from '../../../shared/policy.ts'
import type { UserInfo } from '../../../shared/vault.ts'
import { api } from '../../lib/api.ts'
import { useQuery } from '../../lib/query.ts'
import { LabelChip } from '../../ui/Chip.tsx'
import { TextField } from '../../ui/Field.tsx'
import { ChangeDialog } from '../policy/change/ChangeDialog.tsx'
import { nameProblem } from '../policy/model/steps.ts'
import { CheckList } from '../policy/pickers.tsx'

/** For what no single kind of change covers: a rename, or several removals in one commit. */
export async function editUsers(edit: (users: PolicyUser[]) => PolicyUser[]): Promise<ChangeRequest> {
  const base = await api.policy.get()
  return { change: { kind: 'apply', policy: { ...base, users: edit(base.users) } }, base }
}

interface Props {
  users: readonly UserInfo[]
  /** Without one, a person is added. */
  person?: UserInfo
  onClose: () => void
}

export function PersonDialog({ users, person, onClose }: Props): ReactNode {
  const [typed, setTyped] = useState(person?.name ?? '')
  const [labels, setLabels] = useState(person?.labels ?? [])
  const [others] = useState(users.filter(({ id }) => id !== person?.id))
  const all = useQuery(async () => (await api.vaults.status()).labels.map(({ name }) => name)).data
  const name = typed.trim()
  const problem = nameProblem(name, others, 'person')

  function request(): Promise<ChangeRequest> {
    if (person && name !== person.name)
      return editUsers((list) =>
        list.map((user) => (user.id === person.id ? { ...user, name, labels } : user)),
      )
    return Promise.resolve({ change: { kind: person ? 'set-user' : 'add-user', name, labels } })
  }

  const untouched = person ? name === person.name && labels === person.labels : labels.length === 0
  return (
    <ChangeDialog
      title={person ? `Edit ${person.name}` : 'Add a person'}
      submitLabel={person ? 'Save' : 'Add'}
      done={`${name} is ${person ? 'updated' : 'added'}`}
      request={problem || untouched ? null : request}
      version={[name, labels]}
      onClose={onClose}
    >
      <TextField
        label="Name"
        autoFocus={!person}
        value={typed}
        onChange={setTyped}
        error={(name && problem) || undefined}
      />
      {all && (
        <CheckList
          label="Labels"
          names={all}
          value={labels}
          onChange={setLabels}
          render={(label) => <LabelChip name={label} />}
        />
      )}
      {untouched && (
        <p className="hint">A person reads the files of their labels, and of every label below those.</p>
      )}
    </ChangeDialog>
  )
}
