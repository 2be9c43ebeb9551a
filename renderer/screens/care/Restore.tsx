import { type ReactNode, useState } from 'react'
import { hasCode } from '../../../shared/errors.ts'
import { nameKey } from '../../../shared/policy.ts'
import { api } from '../../lib/api.ts'
import { goTo } from '../../lib/commands.ts'
import { formatDate, formatList, plural } from '../../lib/format.ts'
import { showSummary } from '../../lib/messages.ts'
import { useQuery } from '../../lib/query.ts'
import { runTask } from '../../lib/tasks.ts'
import { Banner, ErrorMessage } from '../../ui/Banner.tsx'
import { Checkbox } from '../../ui/Choice.tsx'
import { FormDialog } from '../../ui/Dialog.tsx'
import { SearchField } from '../../ui/Field.tsx'

const MOST_SHOWN = 150
const SEARCH_FROM = 13

interface PeopleProps {
  users: string[]
  without: string[]
  onChange: (without: string[]) => void
}

function WhoStays({ users, without, onChange }: PeopleProps): ReactNode {
  const [search, setSearch] = useState('')
  const found = users.filter((user) => nameKey(user).includes(nameKey(search)))
  return (
    <div className="field" role="group" aria-label="Who keeps their access">
      <div className="row">
        <span className="field-label grow">Who keeps their access? Untick anyone who has left since.</span>
        {users.length >= SEARCH_FROM && (
          <SearchField label="Find a person" value={search} onChange={setSearch} />
        )}
      </div>
      <div className="who-stays">
        {found.slice(0, MOST_SHOWN).map((user) => (
          <Checkbox
            key={user}
            isSelected={!without.includes(user)}
            onChange={(stays) =>
              onChange(stays ? without.filter((name) => name !== user) : [...without, user])
            }
          >
            {user}
          </Checkbox>
        ))}
      </div>
      {found.length > MOST_SHOWN && (
        <span className="hint">Search to see the other {(found.length - MOST_SHOWN).toLocaleString()}.</span>
      )}
      {without.length > 0 && <span className="hint">To be removed: {formatList(without, MOST_SHOWN)}</span>}
    </div>
  )
}

export function Restore({ onClose }: { onClose: () => void }): ReactNode {
  const { data: copy, error } = useQuery(() => api.care.summary())
  const [without, setWithout] = useState<string[]>([])
  /** Offered only after a try has found that something would be lost. */
  const [dropLost, setDropLost] = useState<boolean>()

  async function restore(): Promise<void> {
    try {
      const { skipped, salvaged } = await runTask('Restoring the vault', (api) =>
        api.care.restore({ without, dropLost }),
      )
      const staying = copy!.users.length - without.length
      const next = staying > 0 ? `. ${plural(staying, 'person needs', 'people need')} a new bundle.` : ''
      showSummary(
        { title: `Restored${next}`, skipped, renamed: salvaged },
        { label: 'Go to People', run: () => goTo('people') },
      )
    } catch (failure) {
      if (hasCode(failure, 'incomplete')) setDropLost(false)
      throw failure
    }
  }

  return (
    <FormDialog
      title="Restore this copy"
      size="medium"
      submitLabel="Restore"
      danger
      canSubmit={copy !== undefined}
      onSubmit={restore}
      onClose={onClose}
    >
      {copy && (
        <p className="muted">
          “{copy.name}” carries on from this copy, last changed on {formatDate(copy.changedAt)}. Changes that
          exist only in another folder are not brought over.
        </p>
      )}
      {copy && copy.users.length > 0 && (
        <WhoStays users={copy.users} without={without} onChange={setWithout} />
      )}
      <Banner tone="warning">
        Every key is replaced and every file re-encrypted. Each person then needs a new bundle, with new
        words.
      </Banner>
      {dropLost !== undefined && (
        <Checkbox isSelected={dropLost} onChange={setDropLost}>
          Give up the files that cannot be read
        </Checkbox>
      )}
      <ErrorMessage error={error} />
    </FormDialog>
  )
}
