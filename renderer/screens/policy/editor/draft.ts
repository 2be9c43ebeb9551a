import { useEffect, useMemo, useState } from 'react'
import type { KeptDraft } from '../../../../shared/ipc/policy.ts'
import { api } from '../../../lib/api.ts'
import { useVault } from '../../../lib/app-state.ts'
import { replay, type Step, stepBetween } from '../model/edits.ts'
import type { Graph } from '../model/graph.ts'
import type { Saved } from '../saved.ts'

export interface Draft {
  graph: Graph
  /** Steps that Apply would carry out; 0 if they cancel out. */
  changes: number
  /** The vault's policy changed after the first step. */
  rebased: boolean
  leftOut: number
  canUndo: boolean
  canRedo: boolean
  add(step: Step): void
  undo(): void
  redo(): void
  /** Undoes everything, so Redo still brings it back. */
  discard(): void
  /** Forgets the steps, once they are in the vault. */
  clear(): void
}

const EMPTY: KeptDraft = { steps: [], done: 0 }

/** Starts from the draft that the keyring has kept, and gives it each change. */
export function useDraft({ graph: base, digest }: Saved, kept: KeptDraft | null): Draft {
  const { vaultId } = useVault()
  const [history, setHistory] = useState(kept ?? EMPTY)
  const { steps, done, startedOn } = history
  useEffect(() => {
    void api.policy.keepDraft({ vaultId, draft: history.done > 0 ? history : null })
  }, [vaultId, history])
  const { graph, leftOut } = useMemo(() => replay(base, steps.slice(0, done)), [base, steps, done])
  const differs = useMemo(() => graph !== base && stepBetween(base, graph).length > 0, [base, graph])
  const rebased = startedOn !== undefined && startedOn !== digest
  // The vault has caught up with the draft. Kept, its steps could undo a later change.
  if (rebased && !differs && leftOut === 0) setHistory(EMPTY)

  return {
    graph,
    changes: differs ? done - leftOut : 0,
    rebased,
    leftOut,
    canUndo: done > 0,
    canRedo: done < steps.length,
    add(step) {
      if (step.length === 0) return
      setHistory({ steps: [...steps.slice(0, done), step], done: done + 1, startedOn: startedOn ?? digest })
    },
    undo: () => setHistory({ ...history, done: Math.max(done - 1, 0) }),
    redo: () => setHistory({ ...history, done: Math.min(done + 1, steps.length) }),
    discard: () => setHistory({ ...history, done: 0 }),
    clear: () => setHistory(EMPTY),
  }
}
