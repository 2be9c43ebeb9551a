import { type ReactNode, useMemo, useState } from 'react'
import { hasCode } from '../../../../shared/errors.ts'
import type { ChangeRequest } from '../../../../shared/ipc/policy.ts'
import { formatList, plural } from '../../../lib/format.ts'
import { ChangeDialog } from '../change/ChangeDialog.tsx'
import { type Label, policyOf, readersOf } from '../model/graph.ts'
import { deletedLabels } from '../model/steps.ts'
import { Picker } from '../pickers.tsx'
import type { Saved } from '../saved.ts'
import type { Draft } from './draft.ts'

/** One choice covers any further deleted labels, and those that hold only empty folders. */
const MOST_ASKED = 6
const REST = ''

export function ApplyDialog({
  draft,
  saved,
  onClose,
}: {
  draft: Draft
  saved: Saved
  onClose: () => void
}): ReactNode {
  const { graph } = draft
  const [heirs, setHeirs] = useState<ReadonlyMap<string, string>>(new Map())
  const filesOf = ({ id }: Label): number => saved.contents.get(id)?.files ?? 0
  const heirOf = (key: string): Label | undefined => graph.labels.get(heirs.get(key) ?? '')
  const deleted = useMemo(() => deletedLabels(saved.graph, graph), [saved.graph, graph])
  const asked = deleted.filter((label) => filesOf(label) > 0).slice(0, MOST_ASKED)

  const request = useMemo((): ChangeRequest => {
    const moveFiles = deleted.flatMap(({ id, name }) => {
      const heir = graph.labels.get(heirs.get(id) ?? heirs.get(REST) ?? '')
      return heir ? [{ from: name, to: heir.name }] : []
    })
    return { change: { kind: 'apply', policy: policyOf(graph) }, base: saved.policy, moveFiles }
  }, [graph, saved.policy, deleted, heirs])

  function question(key: string, label: string): ReactNode {
    const heir = heirOf(key)
    const readers = heir && formatList(readersOf(graph, heir.id).map(({ name }) => name))
    return (
      <div key={key} className="field">
        <Picker
          label={label}
          placeholder="Choose a label"
          options={[...graph.labels.values()]}
          value={heir}
          onPick={({ id }) => setHeirs(new Map(heirs).set(key, id))}
        />
        {heir && <span className="hint">They will be readable by {readers || 'you alone'}.</span>}
      </div>
    )
  }

  const ready = asked.every(({ id }) => heirOf(id))
  return (
    <ChangeDialog
      title="Apply these changes?"
      submitLabel="Apply"
      done="The policy is changed"
      request={ready ? request : null}
      onApplied={draft.clear}
      onClose={onClose}
    >
      {(refusal) => (
        <>
          {asked.map((label) =>
            question(
              label.id,
              `Move the ${plural(filesOf(label), 'file')} of the deleted label ${label.name} to`,
            ),
          )}
          {(heirs.has(REST) || hasCode(refusal, 'label-has-files')) &&
            question(REST, `Move what is in the ${asked.length > 0 ? 'other ' : ''}deleted labels to`)}
        </>
      )}
    </ChangeDialog>
  )
}
