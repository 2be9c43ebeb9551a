import { type ReactNode, useRef, useState } from 'react'
import { useCommand } from '../../../lib/commands.ts'
import { plural } from '../../../lib/format.ts'
import { Banner } from '../../../ui/Banner.tsx'
import { Button } from '../../../ui/Button.tsx'
import { SearchField } from '../../../ui/Field.tsx'
import { Diagram } from '../diagram/Diagram.tsx'
import { Finder } from '../Finder.tsx'
import type { Focus } from '../model/focus.ts'
import { matching } from '../pickers.tsx'
import { type Saved, selection } from '../saved.ts'
import type { Actions, Overlay } from './actions.ts'
import type { Draft } from './draft.ts'
import { DraftBar } from './DraftBar.tsx'
import { LabelInspector, LinkInspector } from './Inspector.tsx'

interface Props {
  draft: Draft
  saved: Saved
  focus: Focus | null
  actions: Actions
  open: (overlay: Overlay) => void
}

export function Editor({ draft, saved, focus, actions, open }: Props): ReactNode {
  const { graph, leftOut } = draft
  const [search, setSearch] = useState('')
  const searchBox = useRef<HTMLInputElement>(null)
  useCommand('find', () => searchBox.current?.select())

  function goToFirst(): void {
    const [label] = matching([...graph.labels.values()], search)
    const [person] = matching([...graph.people.values()], search)
    if (!search.trim() || !(label ?? person)) return
    selection.set(label ? { kind: 'label', id: label.id } : { kind: 'person', id: person!.id })
    setSearch('')
  }

  return (
    <>
      <div className="row policy-toolbar">
        <SearchField
          label="Find a label or person"
          inputRef={searchBox}
          value={search}
          onChange={setSearch}
          onSubmit={goToFirst}
        />
        <DraftBar draft={draft} onApply={() => open({ kind: 'apply' })} />
      </div>
      {draft.rebased && draft.canUndo && (
        <Banner tone={leftOut > 0 ? 'warning' : 'info'}>
          The policy changed after you began this draft. Your edits now build on the new one.
          {leftOut > 0 && ` ${plural(leftOut, 'edit is', 'edits are')} left out, for making a circle.`}
        </Banner>
      )}
      {graph.labels.size === 1 && (
        <Banner
          action={
            <Button size="small" onPress={() => open({ kind: 'template' })}>
              Start from a template…
            </Button>
          }
        >
          With more labels, different people can read different files.
        </Banner>
      )}
      <div className="policy-board fill">
        <Diagram graph={graph} saved={saved} focus={focus} editing={actions} />
        {search || !focus || focus.kind === 'person' ? (
          <Finder graph={graph} focus={focus} search={search} onFound={() => setSearch('')} />
        ) : focus.kind === 'link' ? (
          <LinkInspector graph={graph} id={focus.id} to={focus.to} actions={actions} />
        ) : (
          <LabelInspector key={focus.id} graph={graph} saved={saved} id={focus.id} actions={actions} />
        )}
      </div>
    </>
  )
}
