/** What an owner or reader is told about a vault: status, plan, users and access. */
import { sum } from '../../shared/lists.ts'
import type {
  AccessReport,
  LabelSummary,
  OwnerStatus,
  UserInfo,
  VaultPlan,
  VaultStatus,
} from '../../shared/vault.ts'
import { partition } from '../ces/partition.ts'
import type { UserRecord } from '../format/owner-state.ts'
import { describeForest, forestCost } from '../plan/plan.ts'
import type { Catalog } from '../read/catalogs.ts'
import type { Copy, Snapshot } from '../read/copy.ts'
import type { Hierarchy } from '../read/hierarchy.ts'
import { historyStatus } from '../read/history.ts'
import { noticesOf, obstacles } from '../read/notices.ts'
import type { Owner } from '../read/owner.ts'

function labelSummary(name: string, catalog: Catalog | undefined): LabelSummary {
  const pages = catalog?.head.pages ?? []
  return { name, files: sum(pages, (page) => page.files), bytes: sum(pages, (page) => page.bytes) }
}

function labelSummaries({ catalogs, owner }: Snapshot): LabelSummary[] {
  if (!owner) return catalogs.all.map((catalog) => labelSummary(catalog.head.name, catalog))
  const byTag = new Map(catalogs.all.map((catalog) => [catalog.tag, catalog]))
  return owner.state.labels.map(({ name, tag }) => labelSummary(name, byTag.get(tag)))
}

/** A user who reads nothing has no use for a new bundle. */
export function bundleState(hierarchy: Hierarchy, user: UserRecord): UserInfo['bundle'] {
  if (!user.exported) return 'never-exported'
  const { labels, digest } = hierarchy.anchorsOf(user)
  return labels.length === 0 || (user.passphrase && user.exported.anchors === digest)
    ? 'current'
    : 'needs-renewing'
}

function optimum({ hierarchy: { compiled }, state }: Owner): number {
  return forestCost(compiled, partition(compiled.poset, compiled.holdings, state.strategy)).totalSecrets
}

function ownerStatus(owner: Owner): OwnerStatus {
  const { hierarchy, state } = owner
  const cost = forestCost(hierarchy.compiled, hierarchy.forest)
  const optimalSecrets = optimum(owner)
  const withState = (wanted: UserInfo['bundle']): string[] =>
    state.users.filter((user) => bundleState(hierarchy, user) === wanted).map(({ name }) => name)
  return {
    strategy: state.strategy,
    plan: { ...cost, optimalSecrets, drift: cost.totalSecrets - optimalSecrets },
    users: state.users.length,
    renew: withState('needs-renewing'),
    neverExported: withState('never-exported'),
    exposedBytes: sum(state.exposed, (pack) => pack.bytes),
    exposedLabels: [...new Set(state.exposed.map((pack) => hierarchy.nameOf(pack.label)))],
    changedAt: state.changedAt,
    history: historyStatus(state),
  }
}

export function statusOf(copy: Copy, snapshot: Snapshot): VaultStatus {
  const { root, owner, bundle } = snapshot
  return {
    vaultId: copy.vaultId,
    name: owner?.state.name ?? copy.home.keyring.get('place', copy.vaultId)?.name ?? '',
    role: copy.keys ? 'owner' : 'reader',
    ...(bundle && { user: bundle.user }),
    generation: root.generation,
    format: root.format,
    prf: root.prf,
    writable: owner !== undefined && obstacles(copy, snapshot).length === 0,
    labels: labelSummaries(snapshot),
    notices: noticesOf(copy, snapshot),
    ...(owner && ownerStatus(owner)),
  }
}

export function planOf(owner: Owner): VaultPlan {
  const plan = describeForest(owner.hierarchy.compiled, owner.hierarchy.forest, owner.state.strategy)
  const optimalSecrets = plan.comparison.find((row) => row.strategy === plan.strategy)!.totalSecrets
  return { ...plan, optimalSecrets, drift: plan.totalSecrets - optimalSecrets }
}

export function usersOf({ hierarchy }: Owner): UserInfo[] {
  return hierarchy.users.map((user) => ({
    id: user.id,
    name: user.name,
    labels: user.labels.map((id) => hierarchy.nameOf(id)),
    anchors: hierarchy.namesOf(hierarchy.anchorsOf(user).labels),
    bundle: bundleState(hierarchy, user),
    exportedAt: user.exported?.at ?? null,
    hasPersonalKey: user.passphrase?.personal === true,
  }))
}

export function accessReportOf(snapshot: Snapshot, { hierarchy }: Owner): AccessReport {
  const labels = labelSummaries(snapshot).map((summary) => ({ ...summary, readers: [] as string[] }))
  const users = hierarchy.users.map((user) => {
    const read = hierarchy.readBy([user]).map((z) => labels[z]!)
    for (const label of read) label.readers.push(user.name)
    return {
      name: user.name,
      labels: user.labels.map((id) => hierarchy.nameOf(id)),
      reads: read.map((label) => label.name),
      files: sum(read, (label) => label.files),
      bytes: sum(read, (label) => label.bytes),
    }
  })
  return { labels, users }
}
