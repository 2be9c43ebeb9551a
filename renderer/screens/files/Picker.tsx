import { Check, ChevronDown, Search } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import * as Aria from 'react-aria-components'
import { nameKey } from '../../../shared/policy.ts'

const SEARCH_FROM = 12
const MOST_SHOWN = 100

interface Props {
  label: string
  names: readonly string[]
  value: string | null
  onChange: (name: string) => void
  /** How the closed picker looks. */
  children: ReactNode
  show?: (name: string) => ReactNode
  hideLabel?: boolean
  autoFocus?: boolean
  isDisabled?: boolean
}

/** Chooses one of any number of names. A long list gets a search field and shows the first matches. */
export function Picker({ label, names, onChange, children, show, hideLabel, ...props }: Props): ReactNode {
  const [search, setSearch] = useState('')
  const wanted = nameKey(search)
  const matches = wanted ? names.filter((name) => nameKey(name).includes(wanted)) : names
  const list = (
    <Aria.ListBox
      className="menu"
      items={matches.slice(0, MOST_SHOWN).map((id) => ({ id }))}
      renderEmptyState={() => <p className="hint picker-note">Nothing matches.</p>}
    >
      {({ id }) => (
        <Aria.ListBoxItem className="menu-item" textValue={id}>
          <span className="grow truncate">{show?.(id) ?? id}</span>
          <Check className="tick" aria-hidden />
        </Aria.ListBoxItem>
      )}
    </Aria.ListBox>
  )
  return (
    <Aria.Select
      className="field"
      {...props}
      placeholder=""
      allowsEmptyCollection
      onChange={(key) => key !== null && onChange(String(key))}
      onOpenChange={() => setSearch('')}
    >
      <Aria.Label className={hideLabel ? 'visually-hidden' : 'field-label'}>{label}</Aria.Label>
      <Aria.Button className="input select">
        <Aria.SelectValue className="row picked">{() => children}</Aria.SelectValue>
        <ChevronDown aria-hidden />
      </Aria.Button>
      <Aria.Popover className="popover picker" offset={4}>
        {names.length < SEARCH_FROM ? (
          list
        ) : (
          <Aria.Autocomplete inputValue={search} onInputChange={setSearch}>
            <Aria.SearchField className="input search" aria-label="Search" autoFocus>
              <Search aria-hidden />
              <Aria.Input role="combobox" aria-expanded placeholder="Search" />
            </Aria.SearchField>
            {list}
            {matches.length > MOST_SHOWN && (
              <p className="hint picker-note">Type to search all {matches.length.toLocaleString()}.</p>
            )}
          </Aria.Autocomplete>
        )}
      </Aria.Popover>
    </Aria.Select>
  )
}
