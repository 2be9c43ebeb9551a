import './toolbar.css'
import { type ReactNode, useRef } from 'react'
import { useCommand } from '../../lib/commands.ts'
import { SearchField } from '../../ui/Field.tsx'

interface Props {
  label: string
  search: string
  onSearch: (search: string) => void
  children: ReactNode
}

/** The row above a table: a search box that answers Find, and the table's controls. */
export function Toolbar({ label, search, onSearch, children }: Props): ReactNode {
  const box = useRef<HTMLInputElement>(null)
  useCommand('find', () => box.current?.select())
  return (
    <div className="row list-toolbar">
      <SearchField label={label} inputRef={box} value={search} onChange={onSearch} />
      {children}
    </div>
  )
}
