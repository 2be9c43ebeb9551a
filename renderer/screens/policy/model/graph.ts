/** The policy as the page works on it: everything refers to labels by id, so a rename changes one field. */
import type { Policy } from '../../../../shared/policy.ts'

export interface Label {
  id: string
  name: string
  reads: string[]
}

export interface Person {
  id: string
  name: string
  labels: string[]
}

/** Never changed once it is made, and never has a cycle. */
export interface Graph {
  labels: ReadonlyMap<string, Label>
  people: ReadonlyMap<string, Person>
}

/** `policy` has ids, as the vault gives it. */
export function graphOf(policy: Policy): Graph {
  const ids = new Map(policy.labels.map(({ id, name }) => [name, id!]))
  const idsOf = (names: string[]): string[] => names.map((name) => ids.get(name)!)
  return {
    labels: new Map(
      policy.labels.map(({ id, name, reads }) => [id!, { id: id!, name, reads: idsOf(reads) }]),
    ),
    people: new Map(
      policy.users.map(({ id, name, labels }) => [id!, { id: id!, name, labels: idsOf(labels) }]),
    ),
  }
}

export function namesOf(graph: Graph, ids: Iterable<string>): string[] {
  return Array.from(ids, (id) => graph.labels.get(id)!.name)
}

export function policyOf(graph: Graph): Policy {
  return {
    labels: Array.from(graph.labels.values(), (label) => ({ ...label, reads: namesOf(graph, label.reads) })),
    users: Array.from(graph.people.values(), (user) => ({ ...user, labels: namesOf(graph, user.labels) })),
  }
}

interface Backlinks {
  parents: string[]
  holders: Person[]
}

const backlinks = new WeakMap<Graph, Map<string, Backlinks>>()

/** The labels that read this one directly, and the people who hold it. */
export function backlinksOf(graph: Graph, id: string): Backlinks {
  let all = backlinks.get(graph)
  if (!all) {
    all = new Map(Array.from(graph.labels.keys(), (each) => [each, { parents: [], holders: [] }]))
    for (const label of graph.labels.values())
      for (const to of label.reads) all.get(to)!.parents.push(label.id)
    for (const person of graph.people.values())
      for (const to of person.labels) all.get(to)!.holders.push(person)
    backlinks.set(graph, all)
  }
  return all.get(id)!
}

function reach(start: Iterable<string>, next: (id: string) => string[]): Set<string> {
  const found = new Set(start)
  for (const id of found) for (const other of next(id)) found.add(other)
  return found
}

/** These labels and all that they read. */
export function below(graph: Graph, ids: Iterable<string>): Set<string> {
  return reach(ids, (id) => graph.labels.get(id)!.reads)
}

/** This label and all that read it. */
export function above(graph: Graph, id: string): Set<string> {
  return reach([id], (each) => backlinksOf(graph, each).parents)
}

export function readersOf(graph: Graph, id: string): Person[] {
  return [...new Set([...above(graph, id)].flatMap((each) => backlinksOf(graph, each).holders))]
}

/** A shortest way down from one of `starts` to `end`, both ends included. */
export function route(graph: Graph, starts: string[], end: string): string[] | null {
  const cameFrom = new Map<string, string | null>(starts.map((id) => [id, null]))
  for (const id of cameFrom.keys()) {
    for (const to of graph.labels.get(id)!.reads) if (!cameFrom.has(to)) cameFrom.set(to, id)
  }
  if (!cameFrom.has(end)) return null
  const way: string[] = []
  for (let id: string | null = end; id !== null; id = cameFrom.get(id)!) way.push(id)
  return way.reverse()
}

/** Each label's longest distance from the top. Labels on or under a cycle are left out. */
export function depthsOf(graph: Graph): Map<string, number> {
  const waiting = new Map(
    Array.from(graph.labels.keys(), (id) => [id, backlinksOf(graph, id).parents.length]),
  )
  const depths = new Map([...waiting].filter(([, parents]) => parents === 0))
  for (const [id, depth] of depths) {
    for (const to of graph.labels.get(id)!.reads) {
      waiting.set(to, waiting.get(to)! - 1)
      // Labels are visited by rising depth, so the last parent is the deepest.
      if (waiting.get(to) === 0) depths.set(to, depth + 1)
    }
  }
  return depths
}
