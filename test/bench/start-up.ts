/** `keygrove --version` beside a Node that does nothing, on each Node that is installed. */
import { spawnSync } from 'node:child_process'
import { realpathSync } from 'node:fs'
import { join } from 'node:path'
import { makeFile } from './data.ts'
import { figure, Samples, sh, table, type Target } from './measure.ts'
import { COMMAND } from './tools.ts'

const ROUNDS = 41

function time(node: string, ...args: string[]) {
  const start = performance.now()
  if (spawnSync(node, args).status !== 0) throw new Error(`${node} ${args.join(' ')} failed.`)
  return { seconds: (performance.now() - start) / 1000, megabytes: NaN, stdout: '' }
}

export function startUp(folder: string): Target[] {
  const empty = makeFile(join(folder, 'empty.cjs'), 0)
  const nodes = new Set(
    sh('type -aP node')
      .stdout.trim()
      .split('\n')
      .map((path) => realpathSync(path)),
  )
  const results = [...nodes].map((node) => {
    const samples = new Samples()
    for (let round = 0; round < ROUNDS; round++) {
      samples.add('bare', time(node, empty))
      samples.add('ours', time(node, COMMAND, '--version'))
    }
    const version = sh('"$1" --version', node).stdout.trim()
    return { version, bare: samples.seconds('bare'), ours: samples.seconds('ours') }
  })
  const rows = results.map(({ version, bare, ours }) => [
    version,
    figure(bare * 1000, 0),
    figure(ours * 1000, 0),
  ])
  table(`Start-up: milliseconds, medians of ${ROUNDS}`, ['Node', 'Bare', 'keygrove --version'], rows)
  return results.map(({ version, bare, ours }) => ({
    work: `Start-up on Node ${version}`,
    value: ours / bare,
    limit: 3,
    unit: '× bare Node',
  }))
}
