/** From one policy to the next: the forest, and which labels rotate. It touches no file. */
import type { Policy, PrfName, Strategy } from '../../shared/policy.ts'
import type { AccessChange } from '../../shared/vault.ts'
import { countLeaves, type Forest, forestDepth, ROOT } from '../ces/forest.ts'
import { mendForest, partition } from '../ces/partition.ts'
import { newSecret, newTag } from '../ces/prf.ts'
import { toHex } from '../format/bytes.ts'
import type { LabelRecord, UserRecord } from '../format/owner-state.ts'
import { type CompiledPolicy, compilePolicy } from '../plan/compile.ts'
import { forestCost } from '../plan/plan.ts'
import { Hierarchy } from '../read/hierarchy.ts'
import { accessChanges } from './access.ts'
import { withDescendants } from './rotation.ts'

export interface Request {
  /** With ids. */
  policy: Policy
  strategy: Strategy
  /** `keep` mends the forest, `improve` replaces it if a better one exists, and `best` replaces it anyway. */
  forest: 'keep' | 'improve' | 'best'
  /** Ids of labels to rotate whatever else happens, and of users whose passphrase is dropped. */
  rotate: string[]
  reset: string[]
}

export interface Transition {
  after: Hierarchy
  access: AccessChange[]
  /** Labels whose old keys somebody may hold and must not. Their packs are exposed until re-encrypted. */
  rotated: Set<string>
}

function drawn(label: Omit<LabelRecord, 'tag'>): LabelRecord {
  const { id, name, reads, parent } = label
  return {
    id,
    name,
    reads,
    tag: toHex(newTag()),
    parent,
    ...(parent === null && { secret: toHex(newSecret()) }),
  }
}

/** Records in which every label has a fresh tag, and every root a fresh secret. */
function freshRecords(
  { policy }: CompiledPolicy,
  forest: Forest,
): { labels: LabelRecord[]; users: UserRecord[] } {
  const ids = new Map(policy.labels.map(({ id, name }) => [name, id!]))
  const idsOf = (names: string[]): string[] => names.map((name) => ids.get(name)!)
  return {
    labels: policy.labels.map(({ id, name, reads }, z) =>
      drawn({ id: id!, name, reads: idsOf(reads), parent: policy.labels[forest[z]!]?.id ?? null }),
    ),
    users: policy.users.map(({ id, name, labels }) => ({ id: id!, name, labels: idsOf(labels) })),
  }
}

/** The labels and users of a new vault, with their first tags and secrets (the paper's SetUp). */
export function firstRecords(policy: Policy, strategy: Strategy): ReturnType<typeof freshRecords> {
  const compiled = compilePolicy(policy)
  return freshRecords(compiled, partition(compiled.poset, compiled.holdings, strategy))
}

function nextForest(before: Hierarchy, compiled: CompiledPolicy, request: Request): Forest {
  const { poset, holdings, policy } = compiled
  const { strategy } = request
  if (request.forest === 'best') return partition(poset, holdings, strategy)
  const numbers = new Map(policy.labels.map(({ id }, z) => [id!, z]))
  const previous = policy.labels.map(({ id }) => {
    const parent = before.labels[before.numberOf(id!) ?? -1]?.parent
    return parent === null ? ROOT : parent === undefined ? undefined : numbers.get(parent)
  })
  const mended = mendForest(poset, holdings, strategy, previous)
  if (request.forest === 'keep') return mended
  const best = partition(poset, holdings, strategy)
  const worth = (forest: Forest): string =>
    `${forestCost(compiled, forest).totalSecrets} ${strategy === 'shallow' ? forestDepth(poset, forest) : countLeaves(forest)}`
  return worth(mended) === worth(best) ? mended : best
}

/** `exported` says whether any secret may have left the owner's hands. */
export function transition(
  before: Hierarchy,
  request: Request,
  prf: PrfName,
  exported: boolean,
  commit: number,
): Transition {
  const compiled = compilePolicy(request.policy)
  const fresh = freshRecords(compiled, nextForest(before, compiled, request))
  const shape = new Hierarchy(fresh.labels, fresh.users, prf)
  const { access, lost } = accessChanges(before, shape)

  const oldLabels = new Map(before.labels.map((label) => [label.id, label]))
  const moved = fresh.labels.filter(
    ({ id, parent }) => oldLabels.has(id) && oldLabels.get(id)!.parent !== parent,
  )
  const causes = exported ? [...request.rotate, ...lost, ...moved.map(({ id }) => id)] : request.rotate
  const rotated = withDescendants(shape, new Set(causes))
  for (const id of rotated) if (!oldLabels.has(id)) rotated.delete(id)
  // A deleted label's old key opens the files that it hands on, and derives from its old parent's secret.
  const isDeleting = before.labels.some(({ id }) => shape.numberOf(id) === undefined)
  const redrawAll = !exported && (moved.length > 0 || isDeleting)

  const labels = fresh.labels.map((label): LabelRecord => {
    const old = oldLabels.get(label.id)
    const kept =
      !old || redrawAll || rotated.has(label.id) ? label : { ...old, name: label.name, reads: label.reads }
    return { ...kept, taken: lost.has(label.id) ? commit : old?.taken }
  })
  const oldUsers = new Map(before.users.map((user) => [user.id, user]))
  const reset = new Set(request.reset)
  const users = fresh.users.map((user): UserRecord => {
    const { passphrase, ...old } = oldUsers.get(user.id) ?? user
    return {
      ...user,
      ...(passphrase && !reset.has(user.id) && { passphrase }),
      ...(old.exported && { exported: old.exported }),
    }
  })
  return { after: new Hierarchy(labels, users, prf), access, rotated }
}
