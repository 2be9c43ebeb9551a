import { Pencil, Plus, RefreshCw, Trash2, Unlink, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatBytes, formatList, plural } from '../../../lib/format.ts'
import { Button, IconButton } from '../../../ui/Button.tsx'
import { LabelChip } from '../../../ui/Chip.tsx'
import { replay } from '../model/edits.ts'
import { backlinksOf, type Graph, namesOf, readersOf, route } from '../model/graph.ts'
import { wayText } from '../model/steps.ts'
import { MOST_LISTED, Picker } from '../pickers.tsx'
import { type Saved, selection } from '../saved.ts'
import type { Actions } from './actions.ts'

interface Props {
  graph: Graph
  id: string
  actions: Actions
}

function Title({ children }: { children: string }): ReactNode {
  return (
    <div className="row">
      <h2 className="grow">{children}</h2>
      <IconButton size="small" icon={X} label="Back to people" onPress={() => selection.set(null)} />
    </div>
  )
}

/** The links that leave a label downwards, or arrive from above. */
function Links({ graph, id, actions, down }: Props & { down: boolean }): ReactNode {
  const linked = down ? graph.labels.get(id)!.reads : backlinksOf(graph, id).parents
  const taken = new Set([id, ...linked])
  const ends = (other: string): [string, string] => (down ? [id, other] : [other, id])
  const invitation = down ? 'Add a label that it reads' : 'Add a label that reads it'
  return (
    <section>
      <h3>{down ? 'Reads' : 'Is read by'}</h3>
      {linked.slice(0, MOST_LISTED).map((other) => (
        <div key={other} className="link-row">
          <LabelChip name={graph.labels.get(other)!.name} />
          <IconButton
            size="small"
            icon={Unlink}
            label={`Stop ${namesOf(graph, ends(other)).join(' reading ')}`}
            onPress={() => actions.unlink(...ends(other))}
          />
        </div>
      ))}
      {linked.length > MOST_LISTED && (
        <p className="hint">And {plural(linked.length - MOST_LISTED, 'other')}; select one to unlink it.</p>
      )}
      <Picker
        label={invitation}
        hideLabel
        placeholder="Link a label…"
        options={[...graph.labels.values()].filter((label) => !taken.has(label.id))}
        onPick={(other) => actions.link(...ends(other.id))}
      />
    </section>
  )
}

export function LabelInspector({ saved, ...props }: Props & { saved: Saved }): ReactNode {
  const { graph, id, actions } = props
  const { files = 0, bytes = 0 } = saved.contents.get(id) ?? {}
  const readers = readersOf(graph, id).map(({ name }) => name)
  return (
    <aside className="policy-side" aria-label="Selected label">
      <section>
        <Title>{graph.labels.get(id)!.name}</Title>
        <div className="row">
          <span className="hint grow">
            {files > 0 ? `${plural(files, 'file')}, ${formatBytes(bytes)}` : 'No files'}
          </span>
          <div>
            <IconButton size="small" icon={Pencil} label="Rename" onPress={() => actions.rename(id)} />
            <IconButton size="small" icon={Trash2} label="Delete" onPress={actions.remove} />
          </div>
        </div>
      </section>
      <Links {...props} down />
      <Links {...props} down={false} />
      <section>
        <h3>Who can open its files</h3>
        <p className="muted">{formatList(readers, 12) || 'Only you'}</p>
      </section>
      <section>
        <Button size="small" icon={Plus} onPress={() => actions.add(id)}>
          Add a label below…
        </Button>
        <Button
          size="small"
          icon={RefreshCw}
          isDisabled={!saved.graph.labels.has(id)}
          onPress={() => actions.rotate(id)}
        >
          Give it a new key…
        </Button>
      </section>
    </aside>
  )
}

export function LinkInspector({ graph, id, to, actions }: Props & { to: string }): ReactNode {
  const [upper, lower] = namesOf(graph, [id, to])
  const detour = route(replay(graph, [[{ kind: 'unlink', id, label: to }]]).graph, [id], to)
  return (
    <aside className="policy-side" aria-label="Selected link">
      <section>
        <Title>{`${upper} reads ${lower}`}</Title>
        <p className="muted">
          {detour
            ? `Without this link it still would, by way of ${wayText(graph, detour)}.`
            : `Whoever reads ${upper} can open the files of ${lower}, and of all that ${lower} reads.`}
        </p>
      </section>
      <Button size="small" icon={Unlink} onPress={actions.remove}>
        Remove link
      </Button>
    </aside>
  )
}
