/** Commands that are mostly Argon2, beside Debian's `argon2` at the same cost. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { DEFAULT_COST } from '../../main/format/kdf.ts'
import { makeFile } from './data.ts'
import { figure, isInstalled, remove, Samples, sh, table, type Target } from './measure.ts'
import { KEYGROVE, TOOLS } from './tools.ts'

const USERS = 100
const { memoryKiB, passes } = DEFAULT_COST
/** Without `-r` it would hash twice, to verify. */
const ARGON2 = `argon2 sixteen-byte-salt -id -k ${memoryKiB} -t ${passes} -p 1 -r < "$KEYGROVE_PASSPHRASE_FILE"`

export function unlocking(folder: string, rounds: number): Target[] {
  const [byte, vault, out, policy] = ['byte', 'vault', 'out', 'policy.json'].map((name) => join(folder, name))
  const users = Array.from({ length: USERS }, (_, at) => ({ name: `clerk ${at}`, labels: ['Staff'] }))
  writeFileSync(policy, JSON.stringify({ labels: [{ name: 'Staff' }], users }))
  makeFile(byte, 1)
  const samples = new Samples()
  const hasPeer = isInstalled('argon2')
  for (let round = 0; round < rounds; round++) {
    sh(TOOLS.keygrove.prepare, vault)
    samples.add('add', sh(TOOLS.keygrove.encrypt, vault, byte))
    if (hasPeer) samples.add('argon2', sh(ARGON2))
    remove(vault)
    if (round % 7 > 0) continue
    sh(`${KEYGROVE} init "$1" --policy "$2"`, vault, policy)
    samples.add('export', sh(`${KEYGROVE} bundle export "$1" --all --out "$2"`, vault, out))
    remove(vault, out)
  }
  const [argon2, add, exported] = ['argon2', 'add', 'export'].map((name) => samples.seconds(name))
  table(
    `Unlocking: seconds, medians of ${rounds}, or of ${Math.ceil(rounds / 7)} for the bundles`,
    ['argon2', 'Add one byte', `Export ${USERS} bundles`],
    [[figure(argon2, 3), figure(add, 3), figure(exported)]],
  )
  return [
    { work: 'Add one byte', value: add / argon2, limit: 1.25, unit: '× argon2' },
    { work: `Export ${USERS} bundles`, value: exported / (USERS * argon2), limit: 0.6, unit: '× 100 argon2' },
  ]
}
