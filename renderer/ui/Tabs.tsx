import type { ReactNode } from 'react'
import * as Aria from 'react-aria-components'

interface Props extends Pick<Aria.TabsProps, 'selectedKey' | 'onSelectionChange'> {
  label: string
  tabs: { id: string; label: string; content: ReactNode }[]
}

export function Tabs({ label, tabs, ...props }: Props): ReactNode {
  return (
    <Aria.Tabs className="tabs stack fill" {...props}>
      <Aria.TabList className="tab-list" aria-label={label}>
        {tabs.map((tab) => (
          <Aria.Tab key={tab.id} id={tab.id} className="tab">
            {tab.label}
          </Aria.Tab>
        ))}
      </Aria.TabList>
      {tabs.map((tab) => (
        <Aria.TabPanel key={tab.id} id={tab.id} className="stack fill">
          {tab.content}
        </Aria.TabPanel>
      ))}
    </Aria.Tabs>
  )
}
