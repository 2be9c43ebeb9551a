/** `npm run bench -- [PART...] [--rounds N] [--tmpfs DIR] [--disk DIR]`. Exits with 1 if a target is missed. */
import { mkdirSync, mkdtempSync } from 'node:fs'
import { cpus, tmpdir, totalmem } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { smallChanges } from './changes.ts'
import { remove, reportTargets, sh, type Target } from './measure.ts'
import { readersPage } from './page.ts'
import { comparePeers } from './peers.ts'
import { hugeFile, manyFiles } from './scale.ts'
import { searching } from './search.ts'
import { startUp } from './start-up.ts'
import { NODE, setUpTools } from './tools.ts'
import { unlocking } from './unlocking.ts'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: 'string' },
    tmpfs: { type: 'string', default: '/dev/shm' },
    disk: { type: 'string', default: tmpdir() },
  },
})
const rounds = (usual: number) => Number(values.rounds ?? usual)
const [memory, disk] = [values.tmpfs, values.disk].map((parent) =>
  mkdtempSync(join(parent, 'keygrove-bench-')),
) as [string, string]
process.on('exit', () => remove(memory, disk))
process.on('SIGINT', () => process.exit(130))

console.log(
  `Started from Node ${sh('"$1" --version', NODE).stdout.trim()}, ${cpus().length} × ${cpus()[0]!.model}, ${Math.round(totalmem() / 2 ** 30)} GiB.`,
)
const tools = setUpTools(memory)
const folder = join(memory, 'work')
const PARTS: Record<string, () => Target[] | Promise<Target[]>> = {
  tmpfs: () => comparePeers('On tmpfs', folder, tools, rounds(5)),
  // Early, while this process is small: its size adds to the cost of starting another.
  unlocking: () => unlocking(folder, rounds(21)),
  'start-up': () => startUp(folder),
  // The targets are set on tmpfs: on a disk Keygrove waits for its writes to be synced, and the others do not.
  disk: () => (comparePeers('On disk', disk, tools, rounds(3)), []),
  files: () => manyFiles(folder, tools, rounds(3)),
  changes: () => smallChanges(folder, rounds(15)),
  search: () => searching(folder, rounds(3)),
  page: () => readersPage(folder, disk, rounds(5)),
  huge: () => hugeFile(folder, disk, rounds(3)),
}
const chosen = positionals.length > 0 ? positionals : Object.keys(PARTS)
for (const name of chosen)
  if (!PARTS[name]) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}; there is no ${name}.`)

const targets: Target[] = []
for (const name of chosen) {
  mkdirSync(folder)
  targets.push(...(await PARTS[name]!()))
  remove(folder)
}
if (!reportTargets(targets)) process.exitCode = 1
