import type { Impact, NameChanges } from '../../../shared/vault.ts'
import { argument, count, names, section, size } from '../terminal/format.ts'
import { table } from '../terminal/table.ts'

function nameChanges({ added, removed, renamed }: NameChanges, noun: string): string[] {
  return [
    ...added.map((name) => `Add the ${noun} ${name}`),
    ...renamed.map(({ from, to }) => `Rename the ${noun} ${from} to ${to}`),
    ...removed.map((name) => `Remove the ${noun} ${name}`),
  ]
}

function accessRows({ access }: Impact): string[][] {
  return access.flatMap(({ user, gains, loses }) => [
    ...(gains.length > 0 ? [[user, `gains ${names(gains)}`]] : []),
    ...(loses.length > 0 ? [[user, `loses ${names(loses)}`]] : []),
  ])
}

/** What a change of policy did, or with `dryRun` would do, and the next step. */
export function impactLines(impact: Impact, vault: string, dryRun = false): string[] {
  if (!impact.applied && !dryRun) return ['The vault is already as you asked; nothing was changed.']
  const later = impact.applied && impact.exposedBytes > 0
  const reencryption = dryRun || later ? 'To re-encrypt' : 'Re-encrypted'
  const keys = table([
    ['Labels with new keys', names(impact.rotated)],
    [reencryption, impact.reencryptBytes > 0 ? size(impact.reencryptBytes) : 'nothing'],
    ['Need a new bundle', names(impact.renew)],
  ])
  const newcomers = impact.applied ? [...new Set([...impact.renew, ...impact.users.added])] : []
  const exportOne = `--user ${argument(newcomers[0] ?? '')} --out FILE`
  return [
    dryRun ? 'Dry run: nothing was changed. This is what would happen.' : 'The policy is changed.',
    ...section('Changes', [...nameChanges(impact.labels, 'label'), ...nameChanges(impact.users, 'user')]),
    ...section(
      'Access',
      impact.access.length > 0 ? table(accessRows(impact)) : ['Nobody gains or loses a label.'],
    ),
    ...section(
      'Files',
      impact.movedFiles.map(
        ({ from, to, files, gainedBy }) =>
          `${count(files, 'file')} of ${from} go to ${to}; new readers: ${names(gainedBy)}`,
      ),
    ),
    ...section('Keys', keys),
    ...section('Copies that still hold old keys, and need an update', impact.staleCopies),
    ...section('Next', [
      ...(later ? [`keygrove reencrypt ${argument(vault)}`] : []),
      ...(impact.applied && impact.renew.length > 0
        ? [`keygrove bundle post ${argument(vault)}, or by hand:`]
        : []),
      ...(newcomers.length > 0
        ? [
            `keygrove bundle export ${argument(vault)} ${newcomers.length === 1 ? exportOne : '--all --out DIR'}`,
          ]
        : []),
    ]),
  ]
}
