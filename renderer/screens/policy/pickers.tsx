/** Choosing among labels or people, of which there may be thousands. */
import './pickers.css'
import { ChevronDown } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, type Ref, useState } from 'react'
import * as Aria from 'react-aria-components'
import { nameKey } from '../../../shared/policy.ts'
import { plural } from '../../lib/format.ts'
import { Button } from '../../ui/Button.tsx'
import { Checkbox } from '../../ui/Choice.tsx'
import { SearchField } from '../../ui/Field.tsx'

export interface Named {
  id: string
  name: string
}

export const MOST_LISTED = 60
const FEW = 7

/** Those whose name contains the text, with an exact match first. */
export function matching<Item extends { name: string }>(
  items: readonly Item[],
  text: string,
): readonly Item[] {
  const wanted = nameKey(text)
  if (wanted === '') return items
  const found = items.filter(({ name }) => nameKey(name).includes(wanted))
  const exact = found.findIndex(({ name }) => nameKey(name) === wanted)
  return exact > 0 ? [found[exact]!, ...found.toSpliced(exact, 1)] : found
}

export function Unlisted({ among }: { among: number }): ReactNode {
  return among > MOST_LISTED && <p className="hint">Search to find {plural(among - MOST_LISTED, 'other')}.</p>
}

interface PickerProps {
  label: string
  placeholder: string
  hideLabel?: boolean
  options: readonly Named[]
  /** Leave it out for a box that empties after each pick. */
  value?: Named
  onPick: (option: Named) => void
  inputRef?: Ref<HTMLInputElement>
}

export function Picker({
  label,
  placeholder,
  hideLabel,
  options,
  value,
  onPick,
  inputRef,
}: PickerProps): ReactNode {
  const [typed, setTyped] = useState<string | null>(null)
  // A box whose value stays the same would stay open, so each pick starts a fresh one.
  const [picks, setPicks] = useState(0)
  const shown = matching(options, typed ?? '').slice(0, MOST_LISTED)
  const pick = (id: Aria.Key | null): void => {
    const option = options.find((each) => each.id === id)
    setTyped(null)
    if (!option) return
    setPicks(picks + 1)
    onPick(option)
  }
  const pickFirstOnEnter = (event: KeyboardEvent<HTMLInputElement>): void => {
    if (event.key !== 'Enter' || !typed || event.currentTarget.hasAttribute('aria-activedescendant')) return
    event.preventDefault()
    pick(shown[0]?.id ?? null)
  }
  return (
    <Aria.ComboBox
      key={picks}
      autoFocus={picks > 0}
      className="field"
      items={shown}
      value={value?.id ?? null}
      onChange={pick}
      inputValue={typed ?? value?.name ?? ''}
      onInputChange={(text) => setTyped(text === (value?.name ?? '') && text !== '' ? null : text)}
      onBlur={() => setTyped(null)}
      allowsEmptyCollection
    >
      <Aria.Label className={hideLabel ? 'visually-hidden' : 'field-label'}>{label}</Aria.Label>
      <Aria.Group className="input">
        <Aria.Input onKeyDownCapture={pickFirstOnEnter} ref={inputRef} placeholder={placeholder} />
        <Button variant="quiet" size="small" icon={ChevronDown} />
      </Aria.Group>
      <Aria.Popover className="popover" offset={4}>
        <Aria.ListBox
          className="menu"
          renderEmptyState={() => <p className="menu-item muted">Nothing matches.</p>}
        >
          {({ name }: Named) => <Aria.ListBoxItem className="menu-item">{name}</Aria.ListBoxItem>}
        </Aria.ListBox>
      </Aria.Popover>
    </Aria.ComboBox>
  )
}

interface CheckListProps {
  label: string
  names: readonly string[]
  value: readonly string[]
  onChange: (value: string[]) => void
  render?: (name: string) => ReactNode
}

/** In a long list, what was ticked at the start comes first. */
export function CheckList({ label, names, value, onChange, render }: CheckListProps): ReactNode {
  const [search, setSearch] = useState('')
  const [first] = useState(new Set(names.length > FEW ? value : []))
  const ordered = [...names.filter((name) => first.has(name)), ...names.filter((name) => !first.has(name))]
  const found = matching(
    ordered.map((name) => ({ name })),
    search,
  )
  return (
    <div className="field" role="group" aria-label={label}>
      <div className="row">
        <span className="field-label grow">{label}</span>
        <span className="hint">{value.length.toLocaleString()} chosen</span>
        {names.length > FEW && <SearchField label="Search" value={search} onChange={setSearch} />}
      </div>
      <div className="check-list">
        {found.slice(0, MOST_LISTED).map(({ name }) => (
          <Checkbox
            key={name}
            isSelected={value.includes(name)}
            onChange={(on) => onChange(on ? [...value, name] : value.filter((each) => each !== name))}
          >
            {render?.(name) ?? name}
          </Checkbox>
        ))}
        {found.length === 0 && <p className="hint">Nothing matches.</p>}
        <Unlisted among={found.length} />
      </div>
    </div>
  )
}
