import { toast } from '../../../lib/messages.ts'
import type { Editing } from '../diagram/Canvas.tsx'
import type { Focus } from '../model/focus.ts'
import type { Point } from '../model/layout.ts'
import { deleteLabel, linkProblem } from '../model/steps.ts'
import type { Draft } from './draft.ts'

/** The dialog or menu that is open over the editor. */
export type Overlay =
  | { kind: 'add'; under?: string }
  | { kind: 'rename' | 'rotate'; id: string }
  | { kind: 'menu'; id: string; at: Point }
  | { kind: 'template' | 'apply' }

export interface Actions extends Editing {
  unlink(from: string, to: string): void
  rotate(id: string): void
}

export function actionsOf(draft: Draft, focus: Focus | null, open: (overlay: Overlay) => void): Actions {
  const { graph } = draft
  const unlink = (id: string, label: string): void => draft.add([{ kind: 'unlink', id, label }])
  return {
    unlink,
    add: (under) => open({ kind: 'add', under }),
    rename: (id) => open({ kind: 'rename', id }),
    rotate: (id) => open({ kind: 'rotate', id }),
    menu: (id, at) => open({ kind: 'menu', id, at }),
    link(id, label) {
      const problem = linkProblem(graph, id, label)
      if (problem) toast(problem, { tone: 'info' })
      else draft.add([{ kind: 'link', id, label }])
    },
    remove() {
      if (focus?.kind === 'link') unlink(focus.id, focus.to)
      if (focus?.kind !== 'label') return
      if (graph.labels.size > 1) draft.add(deleteLabel(graph, focus.id))
      else toast('A vault needs at least one label. Add another first.', { tone: 'info' })
    },
  }
}
