import { ChevronDown, FileDown } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { api } from '../../../lib/api.ts'
import { useQuery } from '../../../lib/query.ts'
import { ErrorMessage } from '../../../ui/Banner.tsx'
import { Button } from '../../../ui/Button.tsx'
import { Select } from '../../../ui/Choice.tsx'
import { Loading } from '../../../ui/Layout.tsx'
import { Menu, MenuItem } from '../../../ui/Menu.tsx'
import { Toolbar } from '../Toolbar.tsx'
import { ByFile } from './ByFile.tsx'
import { saveReport } from './save.ts'
import { ByLabel, ByPerson } from './totals.tsx'

const VIEWS = [
  { id: 'person', label: 'By person', View: ByPerson },
  { id: 'label', label: 'By label', View: ByLabel },
  { id: 'file', label: 'By file', View: ByFile },
]

/** What can this person read, and who can read this file? */
export function AccessReportView(): ReactNode {
  const { data, error } = useQuery(() => api.people.accessReport())
  const [view, setView] = useState('person')
  const [search, setSearch] = useState('')
  const { View } = VIEWS.find(({ id }) => id === view)!
  const exportButton = (
    <Button icon={FileDown}>
      Export CSV <ChevronDown aria-hidden />
    </Button>
  )
  return (
    <>
      <Toolbar label="Search the report" search={search} onSearch={setSearch}>
        <Select label="View" hideLabel options={VIEWS} value={view} onChange={setView} />
        <span className="grow" />
        <Menu trigger={exportButton}>
          <MenuItem onAction={() => saveReport('user')}>A row for each person…</MenuItem>
          <MenuItem onAction={() => saveReport('file')}>A row for each file…</MenuItem>
        </Menu>
      </Toolbar>
      {data ? <View report={data} search={search} /> : error ? <ErrorMessage error={error} /> : <Loading />}
    </>
  )
}
