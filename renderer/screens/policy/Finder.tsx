import { type ReactNode, useMemo } from 'react'
import { ListBox, ListBoxItem } from 'react-aria-components'
import { goTo } from '../../lib/commands.ts'
import { Button } from '../../ui/Button.tsx'
import { LabelChip } from '../../ui/Chip.tsx'
import { Avatar } from './Avatar.tsx'
import type { Focus } from './model/focus.ts'
import { type Graph, namesOf } from './model/graph.ts'
import { matching, MOST_LISTED, Unlisted } from './pickers.tsx'
import { selection } from './saved.ts'

interface Props {
  graph: Graph
  focus: Focus | null
  search: string
  /** A label was picked from the results. */
  onFound: () => void
}

/** The people, to light up what one of them reads; and labels too, while there is a search. */
export function Finder({ graph, focus, search, onFound }: Props): ReactNode {
  const people = useMemo(() => matching([...graph.people.values()], search), [graph, search])
  const labels = search.trim() ? matching([...graph.labels.values()], search) : []
  const chosen = focus?.kind === 'person' ? graph.people.get(focus.id) : undefined
  const shown = people.slice(0, MOST_LISTED)
  if (chosen && !search && !shown.includes(chosen)) shown.unshift(chosen)

  return (
    <aside className="policy-side" aria-label="People and labels">
      {labels.length > 0 && (
        <section>
          <h2>Labels</h2>
          <ListBox
            aria-label="Labels found"
            items={labels.slice(0, MOST_LISTED)}
            onAction={(id) => {
              selection.set({ kind: 'label', id: String(id) })
              onFound()
            }}
          >
            {({ name }) => (
              <ListBoxItem className="finder-item" textValue={name}>
                <LabelChip name={name} />
              </ListBoxItem>
            )}
          </ListBox>
          <Unlisted among={labels.length} />
        </section>
      )}
      {people.length > 0 && (
        <section>
          <h2>Who reads what</h2>
          <p className="hint">Choose a person to light up their labels.</p>
          <ListBox
            aria-label="People"
            items={shown}
            dependencies={[graph]}
            selectionMode="single"
            selectedKeys={chosen ? [chosen.id] : []}
            onSelectionChange={([id]) =>
              selection.set(id === undefined ? null : { kind: 'person', id: String(id) })
            }
          >
            {({ name, labels: held }) => (
              <ListBoxItem className="finder-item" textValue={name}>
                <Avatar name={name} />
                <span className="grow">
                  <span className="finder-line">{name}</span>
                  <span className="hint finder-line">{namesOf(graph, held).join(', ') || 'No label'}</span>
                </span>
              </ListBoxItem>
            )}
          </ListBox>
          <Unlisted among={people.length} />
        </section>
      )}
      {people.length + labels.length === 0 &&
        (search ? (
          <p className="muted">No label or person has that name.</p>
        ) : (
          <section>
            <h2>Who reads what</h2>
            <p className="muted">
              Only you, so far. Give people labels, and see here what each of them reads.
            </p>
            <Button onPress={() => goTo('people')}>Go to People</Button>
          </section>
        ))}
    </aside>
  )
}
