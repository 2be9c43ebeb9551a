import './policy.css'
import { Ellipsis, FileDown, FileUp, LayoutTemplate, Plus, Workflow } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import type { KeptDraft } from '../../../shared/ipc/policy.ts'
import { useDrop } from '../../lib/drop.ts'
import { useTrial } from '../../lib/query.ts'
import { useStore } from '../../lib/store.ts'
import { ErrorMessage } from '../../ui/Banner.tsx'
import { Button } from '../../ui/Button.tsx'
import { LabelLooksContext, looksOf } from '../../ui/label-looks.ts'
import { Loading, Screen } from '../../ui/Layout.tsx'
import { Menu, MenuItem, MenuSeparator } from '../../ui/Menu.tsx'
import { Tabs } from '../../ui/Tabs.tsx'
import { exportPolicy, importPolicy } from './documents.ts'
import { actionsOf, type Overlay } from './editor/actions.ts'
import { useDraft } from './editor/draft.ts'
import { Editor } from './editor/Editor.tsx'
import { Overlays } from './editor/Overlays.tsx'
import { stillThere } from './model/focus.ts'
import { policyOf } from './model/graph.ts'
import { PlanView } from './plan/PlanView.tsx'
import { type Saved, selection, useSaved } from './saved.ts'

const HEADING = { title: 'Policy', description: 'Which labels there are, and who can read which.' }

function Loaded({ saved, kept, error }: { saved: Saved; kept: KeptDraft | null; error: unknown }): ReactNode {
  const draft = useDraft(saved, kept)
  const looks = useMemo(() => looksOf(policyOf({ ...draft.graph, people: new Map() }).labels), [draft.graph])
  const wanted = useStore(selection)
  const [tab, setTab] = useState('diagram')
  const [overlay, setOverlay] = useState<Overlay | null>(null)
  const focus = stillThere(draft.graph, wanted)

  function open(next: Overlay): void {
    setTab('diagram')
    setOverlay(next)
  }
  const actions = actionsOf(draft, focus, open)
  const importDocument: typeof importPolicy = (...given) =>
    importPolicy(...given).then(() => setTab('diagram'))
  useDrop(([file]) => importDocument(draft, file))

  const buttons = (
    <>
      <Button icon={Plus} onPress={() => actions.add()}>
        Add label
      </Button>
      <Menu trigger={<Button icon={Ellipsis} aria-label="More policy actions" />}>
        <MenuItem icon={LayoutTemplate} onAction={() => open({ kind: 'template' })}>
          Start from a template…
        </MenuItem>
        <MenuItem icon={FileUp} onAction={() => importDocument(draft)}>
          Import a policy document…
        </MenuItem>
        <MenuSeparator />
        <MenuItem icon={FileDown} onAction={() => exportPolicy('json')}>
          Export the policy document…
        </MenuItem>
        <MenuItem icon={Workflow} onAction={() => exportPolicy('dot')}>
          Export a Graphviz drawing…
        </MenuItem>
      </Menu>
    </>
  )
  const editor = <Editor draft={draft} saved={saved} focus={focus} actions={actions} open={open} />
  const plan = <PlanView saved={saved} focus={stillThere(saved.graph, wanted)} hasDraft={draft.changes > 0} />
  return (
    <LabelLooksContext value={looks}>
      <Screen {...HEADING} actions={buttons}>
        <ErrorMessage error={error} />
        <Tabs
          label="Views of the policy"
          selectedKey={tab}
          onSelectionChange={(key) => setTab(String(key))}
          tabs={[
            { id: 'diagram', label: 'Diagram', content: editor },
            { id: 'plan', label: 'Key plan', content: plan },
          ]}
        />
        {overlay && (
          <Overlays
            overlay={overlay}
            draft={draft}
            saved={saved}
            actions={actions}
            // A menu closes after its item has opened a dialog.
            onClose={() => setOverlay((current) => (current === overlay ? null : current))}
          />
        )}
      </Screen>
    </LabelLooksContext>
  )
}

export function PolicyScreen(): ReactNode {
  const { saved, error } = useSaved()
  // A draft outlives a failed reload, such as when the drive is unplugged for a moment.
  const [last, setLast] = useState(saved)
  if (saved && saved !== last) setLast(saved)
  const kept = useTrial((api) => api.policy.draft(), null)
  if (last && !kept.loading) return <Loaded saved={last} kept={kept.data ?? null} error={error} />
  return <Screen {...HEADING}>{error ? <ErrorMessage error={error} /> : <Loading />}</Screen>
}
