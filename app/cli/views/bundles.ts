import type { ExportedBundle } from '../../../shared/vault.ts'
import { count } from '../terminal/format.ts'
import { table } from '../terminal/table.ts'

const SEND_APART = 'Send the seven words by another route than their bundle, such as by phone.'

export function passphrasesOf(bundles: ExportedBundle[]): Record<string, string> {
  return Object.fromEntries(bundles.map(({ user, passphrase }) => [user, passphrase]))
}

export function bundleLines(bundles: ExportedBundle[]): string[] {
  const rows = bundles.flatMap(({ user, file, secrets, passphrase }) => [
    [''],
    ['User', user],
    ['Bundle', `${file} (${count(secrets, 'secret')})`],
    ['Seven words', passphrase],
  ])
  return bundles.length === 0 ? [] : [...table(rows), '', SEND_APART]
}
