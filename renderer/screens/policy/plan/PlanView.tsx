import './plan.css'
import { type ReactNode, useMemo, useRef, useState } from 'react'
import type { VaultPlan } from '../../../../shared/vault.ts'
import { api } from '../../../lib/api.ts'
import { useCommand } from '../../../lib/commands.ts'
import { plural } from '../../../lib/format.ts'
import { useQuery } from '../../../lib/query.ts'
import { Banner, ErrorMessage } from '../../../ui/Banner.tsx'
import { Button } from '../../../ui/Button.tsx'
import { Loading } from '../../../ui/Layout.tsx'
import { Diagram } from '../diagram/Diagram.tsx'
import { replay } from '../model/edits.ts'
import type { Focus } from '../model/focus.ts'
import type { Graph } from '../model/graph.ts'
import { type Named, Picker } from '../pickers.tsx'
import { type Saved, selection } from '../saved.ts'
import { Comparison } from './Comparison.tsx'
import { ReplanDialog } from './ReplanDialog.tsx'

interface Props {
  saved: Saved
  focus: Focus | null
  hasDraft: boolean
}

/** A forest's edge may skip labels, and is then drawn as a link of its own. */
function withForest(
  base: Graph,
  { parents }: VaultPlan,
): { graph: Graph; forest: Map<string, string | null> } {
  const ids = new Map([...base.labels.values()].map(({ id, name }) => [name, id]))
  const forest = new Map([...ids].map(([name, id]) => [id, ids.get(parents[name] ?? '') ?? null]))
  const links = [...forest].flatMap(([label, id]) =>
    id === null ? [] : [{ kind: 'link' as const, id, label }],
  )
  return { graph: replay(base, [links]).graph, forest }
}

function Plan({ plan, saved, focus, hasDraft }: Props & { plan: VaultPlan }): ReactNode {
  const [replanning, setReplanning] = useState(false)

  const searchBox = useRef<HTMLInputElement>(null)
  useCommand('find', () => searchBox.current?.select())
  const drawing = useMemo(() => withForest(saved.graph, plan), [saved.graph, plan])
  const { labels, people } = saved.graph
  const findable = useMemo(
    () => [
      ...Array.from(people.values(), ({ id, name }) => ({ id: `person ${id}`, name: `${name} (person)` })),
      ...Array.from(labels.values(), ({ id, name }) => ({ id: `label ${id}`, name })),
    ],
    [labels, people],
  )
  const find = ({ id }: Named): void =>
    selection.set({ kind: id.startsWith('label') ? 'label' : 'person', id: id.slice(id.indexOf(' ') + 1) })
  const drifted = plan.drift > 0
  const replan = (
    <Button size="small" variant={drifted ? 'primary' : 'secondary'} onPress={() => setReplanning(true)}>
      Re-plan…
    </Button>
  )
  return (
    <>
      <Banner
        tone={drifted ? 'warning' : 'success'}
        title={drifted ? 'Bundles could be smaller.' : 'Bundles are as small as they can be.'}
        action={replan}
      >
        They hold {plural(plan.totalSecrets, 'secret')} in all,{' '}
        {drifted
          ? `${plan.drift.toLocaleString()} more than the best plan needs. Access is the same either way.`
          : 'the fewest that this strategy allows.'}
        {hasDraft && ' Your draft is not counted.'}
      </Banner>
      <div className="policy-board fill">
        <Diagram {...drawing} saved={saved} focus={focus?.kind === 'link' ? null : focus} />
        <aside className="policy-side plan-side" aria-label="Costs">
          <Picker
            label="Find a person or label"
            hideLabel
            placeholder="Find a person or label"
            inputRef={searchBox}
            options={findable}
            onPick={find}
          />
          <section>
            <h2>Strategies compared</h2>
            <p className="hint">Shorter bars are better.</p>
            <Comparison plan={plan} />
            <p className="hint">
              The last two need public data in the vault, so they are here only to compare.
            </p>
          </section>
        </aside>
      </div>
      {replanning && <ReplanDialog plan={plan} onClose={() => setReplanning(false)} />}
    </>
  )
}

/** How the keys derive from each other, and what that costs. */
export function PlanView(props: Props): ReactNode {
  const { data, error } = useQuery(() => api.policy.plan())
  return data ? <Plan {...props} plan={data} /> : error ? <ErrorMessage error={error} /> : <Loading />
}
