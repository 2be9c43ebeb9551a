import type { HistoryStatus } from '../../../shared/files.ts'
import type { CopySummary, VaultStatus } from '../../../shared/vault.ts'
import { count, names, number, size, time } from '../terminal/format.ts'
import { table } from '../terminal/table.ts'
import type { NewKeys } from '../../../main/engine/api.ts'

export function historyLine({ keepDays, versions, bytes }: HistoryStatus): string {
  if (keepDays === 0) return 'none is kept; "keygrove history keep" turns it on'
  return `kept for ${count(keepDays, 'day')}, now ${count(versions, 'version')} (${size(bytes)})`
}

function ownerRows(status: VaultStatus): string[][] {
  const { plan, exposedBytes = 0 } = status
  if (!plan) return []
  const drift = plan.drift > 0 ? `; "policy replan" would need ${number(plan.optimalSecrets)}` : ''
  return [
    ['Last change', time(status.changedAt ?? '')],
    ['Users', number(status.users ?? 0)],
    [
      'Plan',
      `${status.strategy}, ${count(plan.totalSecrets, 'secret')}, at most ${number(plan.maxSecretsPerUser)} per user${drift}`,
    ],
    ['History', historyLine(status.history!)],
    ['Bundles to renew', names(status.renew ?? [], 20)],
    ['Never exported', names(status.neverExported ?? [], 20)],
    [
      'Under old keys',
      exposedBytes > 0 ? `${size(exposedBytes)} of ${names(status.exposedLabels ?? [], 20)}` : 'nothing',
    ],
  ]
}

export function statusLines(status: VaultStatus): string[] {
  const owner = status.writable ? 'owner' : 'owner, but this copy is read-only'
  const labels = status.labels.map(({ name, files, bytes }) => [name, number(files), size(bytes)])
  return [
    ...table([
      ['Vault', status.name],
      ['Id', status.vaultId],
      ['Role', status.role === 'owner' ? owner : `reader (${status.user})`],
      ['Generation', String(status.generation)],
      ['Format', String(status.format)],
      ['PRF', status.prf],
      ...ownerRows(status),
    ]),
    '',
    ...table([['Label', 'Files', 'Size'], ...labels], [1, 2]),
  ]
}

/** Every user is named, since the owner is about to vouch for the list. */
export function summaryLines(summary: CopySummary): string[] {
  return table([
    ['Vault', summary.name],
    ['Last change', `${time(summary.changedAt)} (generation ${summary.generation})`],
    ['Users', names(summary.users)],
  ])
}

export function newKeysLines({ vaultId, recoveryPhrase }: NewKeys): string[] {
  const words = recoveryPhrase.split(' ')
  return [
    `Vault id: ${vaultId}`,
    '',
    'Recovery phrase:',
    ...[0, 6, 12, 18].map((start) => `  ${words.slice(start, start + 6).join(' ')}`),
    '',
    'Write these words down and keep them safe: they are not shown again.',
    'They replace a lost keyring, and anyone who has them can open every file.',
  ]
}
