/** The editor's larger steps, and the reasons why it refuses one. */
import { nameKey, type Policy, POLICY_LIMITS } from '../../../../shared/policy.ts'
import { newId, type Step, stepBetween } from './edits.ts'
import { backlinksOf, below, type Graph, graphOf, type Label, namesOf, route } from './graph.ts'

/** Why a label or person may not have this name, if there is a reason. */
export function nameProblem(name: string, others: Iterable<{ name: string }>, noun: string): string | null {
  const key = nameKey(name)
  if (key === '') return 'Type a name.'
  if (name.trim().length > POLICY_LIMITS.nameLength)
    return `Use at most ${POLICY_LIMITS.nameLength} characters.`
  for (const other of others)
    if (nameKey(other.name) === key) return `There is already a ${noun} “${other.name}”.`
  return null
}

/** "Board → Finance → Staff", with the middle of a long way left out. */
export function wayText(graph: Graph, way: string[]): string {
  const names = namesOf(graph, way)
  return (names.length > 5 ? [...names.slice(0, 2), '…', ...names.slice(-2)] : names).join(' → ')
}

/** Why `from` may not be linked to read `to`, if there is a reason. */
export function linkProblem(graph: Graph, from: string, to: string): string | null {
  const [upper, lower] = namesOf(graph, [from, to])
  if (from === to) return `${upper} reads its own files already.`
  if (graph.labels.get(from)!.reads.includes(to)) return `${upper} already reads ${lower}.`
  const back = route(graph, [to], from)
  return back && `${upper} cannot read ${lower}: that would make a circle, ${wayText(graph, [...back, to])}.`
}

/** Labels above the deleted one go on reading those below it. */
export function deleteLabel(graph: Graph, id: string): Step {
  const bridges = backlinksOf(graph, id).parents.flatMap((parent) => {
    const otherwise = below(
      graph,
      graph.labels.get(parent)!.reads.filter((each) => each !== id),
    )
    const cutOff = graph.labels.get(id)!.reads.filter((label) => !otherwise.has(label))
    return cutOff.map((label) => ({ kind: 'link' as const, id: parent, label }))
  })
  return [{ kind: 'remove-label', id }, ...bridges]
}

/** An item is the one that has its id, or else its name, or else it is new. */
function identified<Item extends { id?: string; name: string }>(
  items: Item[],
  known: ReadonlyMap<string, { id: string; name: string }>,
): Item[] {
  const claimed = new Set(items.map(({ id }) => id))
  const free = [...known.values()].filter(({ id }) => !claimed.has(id))
  const byName = new Map(free.map(({ id, name }) => [nameKey(name), id]))
  return items.map((item) =>
    item.id && known.has(item.id) ? item : { ...item, id: byName.get(nameKey(item.name)) ?? newId() },
  )
}

/** Makes the draft what the document says, people included. */
export function adoptDocument(graph: Graph, { labels, users }: Policy): Step {
  const document = { labels: identified(labels, graph.labels), users: identified(users, graph.people) }
  return stepBetween(graph, graphOf(document))
}

/** Replaces the labels. People stay, and keep those of their labels that the template has too. */
export function adoptTemplate(graph: Graph, template: Policy): Step {
  const { labels } = graphOf({ labels: identified(template.labels, graph.labels), users: [] })
  return stepBetween(graph, { labels, people: graph.people })
}

/** A new label with the name of a deleted one is that label to the vault, and keeps its files. */
export function deletedLabels(base: Graph, draft: Graph): Label[] {
  const added = [...draft.labels.values()].filter(({ id }) => !base.labels.has(id))
  const revived = new Set(added.map(({ name }) => nameKey(name)))
  return [...base.labels.values()].filter(
    ({ id, name }) => !draft.labels.has(id) && !revived.has(nameKey(name)),
  )
}
