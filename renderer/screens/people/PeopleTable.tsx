import { Ellipsis, Network, Package, Pencil, SearchX, ShieldAlert, Usb, UserMinus } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import type { UserInfo } from '../../../shared/vault.ts'
import { goTo } from '../../lib/commands.ts'
import { plural } from '../../lib/format.ts'
import { rowsOf } from '../../lib/rows.ts'
import { Button } from '../../ui/Button.tsx'
import { Badge, LabelChips } from '../../ui/Chip.tsx'
import { Select } from '../../ui/Choice.tsx'
import { EmptyState } from '../../ui/Layout.tsx'
import { ContextMenu, Menu, MenuItem, MenuSeparator, type Point } from '../../ui/Menu.tsx'
import { type Sort, VirtualTable } from '../../ui/VirtualTable.tsx'
import { When } from '../../ui/When.tsx'
import { selection } from '../policy/saved.ts'
import { BUNDLE_STATES, searched, sorted, type SortedColumn } from './list.ts'
import { PersonName } from './PersonName.tsx'
import { Toolbar } from './Toolbar.tsx'

export type Act = (
  action: 'export' | 'share' | 'edit' | 'lost' | 'remove',
  people: readonly UserInfo[],
) => unknown

const COLUMNS: SortedColumn<UserInfo>[] = [
  {
    id: 'name',
    title: 'Name',
    sortable: true,
    key: ({ name }) => name,
    cell: ({ name }) => <PersonName name={name} />,
  },
  {
    id: 'labels',
    title: 'Labels',
    sortable: true,
    width: 'minmax(0, 1.2fr)',
    key: ({ labels }) => labels.join(),
    cell: ({ labels }) =>
      labels.length > 0 ? <LabelChips names={labels} most={3} /> : <span className="muted">None</span>,
  },
  {
    id: 'bundle',
    title: 'Bundle',
    sortable: true,
    width: '118px',
    key: ({ bundle }) => Object.keys(BUNDLE_STATES).indexOf(bundle),
    cell: ({ bundle }) => <Badge tone={BUNDLE_STATES[bundle].tone}>{BUNDLE_STATES[bundle].label}</Badge>,
  },
  {
    id: 'exported',
    title: 'Last exported',
    sortable: true,
    width: 'max(104px, var(--date-column))',
    key: ({ exportedAt }) => (exportedAt ? Date.parse(exportedAt) : 0),
    cell: ({ exportedAt }) => (exportedAt ? <When time={exportedAt} /> : <span className="muted">–</span>),
  },
]

const FILTERS = [
  { id: 'all', label: 'Everyone' },
  ...Object.entries(BUNDLE_STATES).map(([id, { label }]) => ({ id, label })),
]

function menuItems(people: readonly UserInfo[], act: Act): ReactNode {
  const several = people.length !== 1
  const showInDiagram = (): void => {
    selection.set({ kind: 'person', id: people[0]!.id })
    goTo('policy')
  }
  return (
    <>
      <MenuItem icon={Package} onAction={() => act('export', people)}>
        {several ? 'Export bundles…' : 'Export bundle…'}
      </MenuItem>
      <MenuItem icon={Usb} onAction={() => act('share', people)}>
        Share to USB…
      </MenuItem>
      <MenuSeparator />
      <MenuItem icon={Pencil} isDisabled={several} onAction={() => act('edit', people)}>
        Change name or labels…
      </MenuItem>
      <MenuItem icon={Network} isDisabled={several} onAction={showInDiagram}>
        Show what they read
      </MenuItem>
      <MenuSeparator />
      <MenuItem
        icon={ShieldAlert}
        isDisabled={several || !people[0]!.exportedAt}
        onAction={() => act('lost', people)}
      >
        Lost bundle…
      </MenuItem>
      <MenuItem icon={UserMinus} danger onAction={() => act('remove', people)}>
        Remove…
      </MenuItem>
    </>
  )
}

interface Props {
  users: readonly UserInfo[]
  /** Of the selected people. */
  ids: ReadonlySet<string>
  onSelect: (ids: ReadonlySet<string>) => void
  act: Act
}

export function PeopleTable({ users, ids, onSelect, act }: Props): ReactNode {
  const [search, setSearch] = useState('')
  const [filter, setFilter] = useState('all')
  const [sort, setSort] = useState<Sort>({ by: 'name', descending: false })
  const [menuAt, setMenuAt] = useState<Point | null>(null)
  const ordered = useMemo(() => sorted(users, COLUMNS, sort), [users, sort])
  const shown = useMemo(() => {
    const inState = ordered.filter(({ bundle }) => filter === 'all' || bundle === filter)
    return searched(inState, search, ({ name, labels }) => [name, ...labels])
  }, [ordered, search, filter])
  // Nothing is done to a person whom the search hides.
  const selected = shown.filter(({ id }) => ids.has(id))
  const some = selected.length > 0

  return (
    <>
      <Toolbar label="Search people" search={search} onSearch={setSearch}>
        <Select label="Show" hideLabel options={FILTERS} value={filter} onChange={setFilter} />
        <span className="hint grow truncate" role="status">
          {some ? `${selected.length.toLocaleString()} selected` : plural(shown.length, 'person', 'people')}
        </span>
        <Button icon={Package} onPress={() => act('export', some ? selected : users)}>
          {!some ? 'Export all bundles…' : selected.length > 1 ? 'Export bundles…' : 'Export bundle…'}
        </Button>
        <Menu
          trigger={<Button icon={Ellipsis} aria-label="More for the selected people" isDisabled={!some} />}
        >
          {menuItems(selected, act)}
        </Menu>
      </Toolbar>
      {shown.length === 0 ? (
        <EmptyState
          icon={SearchX}
          title="Nobody matches"
          description="Search by a name or a label, or show everyone."
        />
      ) : (
        <VirtualTable
          key={`${filter} ${search}`}
          label="People"
          columns={COLUMNS}
          rows={rowsOf(shown)}
          rowKey={({ id }) => id}
          sort={sort}
          onSort={setSort}
          selection={{ selected, onChange: (people) => onSelect(new Set(people.map(({ id }) => id))) }}
          onOpen={(person) => act('edit', [person])}
          onMenu={setMenuAt}
          onKeyDown={({ key }) => {
            if (key === 'Delete' && some) act('remove', selected)
            if (key === 'F2' && selected.length === 1) act('edit', selected)
          }}
        />
      )}
      {menuAt && (
        <ContextMenu label="Selected people" at={menuAt} onClose={() => setMenuAt(null)}>
          {menuItems(selected, act)}
        </ContextMenu>
      )}
    </>
  )
}
