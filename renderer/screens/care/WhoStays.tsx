import { type ReactNode, useState } from 'react'
import { nameKey } from '../../../shared/policy.ts'
import { formatList } from '../../lib/format.ts'
import { Checkbox } from '../../ui/Choice.tsx'
import { SearchField } from '../../ui/Field.tsx'

const MOST_SHOWN = 150
const SEARCH_FROM = 13

interface Props {
  question: string
  users: string[]
  without: string[]
  onChange: (without: string[]) => void
}

export function WhoStays({ question, users, without, onChange }: Props): ReactNode {
  const [search, setSearch] = useState('')
  if (users.length === 0) return null
  const found = users.filter((user) => nameKey(user).includes(nameKey(search)))
  return (
    <div className="field" role="group" aria-label="Who keeps their access">
      <div className="row">
        <span className="field-label grow">{question}</span>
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
