/**
 * A draft is a list of steps, not a copy of the policy. It is replayed on the policy as it is now, so
 * it carries over what was changed meanwhile and cannot bring back a person who was removed.
 */
import type { Edit } from '../../../../shared/ipc/policy.ts'
import { depthsOf, type Graph, type Label, type Person } from './graph.ts'

export type { Edit }

/** What one Undo takes back. */
export type Step = Edit[]

export function newId(): string {
  return crypto.randomUUID().replaceAll('-', '').slice(-16)
}

function update<Item>(items: Map<string, Item>, id: string, change: (item: Item) => Partial<Item>): void {
  const item = items.get(id)
  if (item) items.set(id, { ...item, ...change(item) })
}

function toggled(ids: string[], id: string, present: boolean): string[] {
  if (!present) return ids.filter((each) => each !== id)
  return ids.includes(id) ? ids : [...ids, id]
}

function applyEdit(labels: Map<string, Label>, people: Map<string, Person>, edit: Edit): unknown {
  const { id } = edit
  switch (edit.kind) {
    case 'add-label':
      return labels.has(id) || labels.set(id, { id, name: edit.name, reads: [] })
    case 'add-person':
      return people.has(id) || people.set(id, { id, name: edit.name, labels: [] })
    case 'rename-label':
      return update(labels, id, () => ({ name: edit.name }))
    case 'rename-person':
      return update(people, id, () => ({ name: edit.name }))
    case 'remove-label':
      return labels.delete(id)
    case 'remove-person':
      return people.delete(id)
    case 'link':
    case 'unlink':
      return update(labels, id, ({ reads }) => ({ reads: toggled(reads, edit.label, edit.kind === 'link') }))
    case 'give':
    case 'take':
      return update(people, id, (person) => ({
        labels: toggled(person.labels, edit.label, edit.kind === 'give'),
      }))
  }
}

/** An edit of something that is gone does nothing. */
function applyStep(graph: Graph, step: Step): Graph {
  const [labels, people] = [new Map(graph.labels), new Map(graph.people)]
  for (const edit of step) applyEdit(labels, people, edit)
  const exists = (id: string): boolean => labels.has(id)
  for (const { id, reads } of labels.values()) {
    if (!reads.every(exists)) update(labels, id, () => ({ reads: reads.filter(exists) }))
  }
  for (const { id, labels: held } of people.values()) {
    if (!held.every(exists)) update(people, id, () => ({ labels: held.filter(exists) }))
  }
  return { labels, people }
}

/** A step that would close a cycle on this base is left out, and counted. */
export function replay(base: Graph, steps: readonly Step[]): { graph: Graph; leftOut: number } {
  let [graph, leftOut] = [base, 0]
  for (const step of steps) {
    const next = applyStep(graph, step)
    if (depthsOf(next).size === next.labels.size) graph = next
    else leftOut++
  }
  return { graph, leftOut }
}

function differences(
  id: string,
  had: string[],
  has: string[],
  on: 'link' | 'give',
  off: 'unlink' | 'take',
): Edit[] {
  if (had === has) return []
  const [old, now] = [new Set(had), new Set(has)]
  return [
    ...had.filter((label) => !now.has(label)).map((label) => ({ kind: off, id, label })),
    ...has.filter((label) => !old.has(label)).map((label) => ({ kind: on, id, label })),
  ]
}

/** The step that turns one graph into the other; empty if they are the same. */
export function stepBetween(from: Graph, to: Graph): Step {
  const edits: Edit[][] = []
  for (const id of from.labels.keys()) if (!to.labels.has(id)) edits.push([{ kind: 'remove-label', id }])
  for (const id of from.people.keys()) if (!to.people.has(id)) edits.push([{ kind: 'remove-person', id }])
  for (const { id, name, reads } of to.labels.values()) {
    const old = from.labels.get(id)
    if (old?.name !== name) edits.push([{ kind: old ? 'rename-label' : 'add-label', id, name }])
    edits.push(differences(id, old?.reads ?? [], reads, 'link', 'unlink'))
  }
  for (const { id, name, labels } of to.people.values()) {
    const old = from.people.get(id)
    if (old?.name !== name) edits.push([{ kind: old ? 'rename-person' : 'add-person', id, name }])
    edits.push(differences(id, old?.labels ?? [], labels, 'give', 'take'))
  }
  return edits.flat()
}
