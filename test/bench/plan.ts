/** Times `keygrove plan --json` on large policies: the built command, or one that is named. Exits with 1 on a miss. */
import { spawnSync } from 'node:child_process'
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { POLICY_LIMITS, type Policy, type Strategy } from '../../shared/policy.ts'
import { departmentsPolicy, intervalsPolicy, levelsPolicy } from '../../shared/templates.ts'

const COMMAND = process.argv[2] ?? fileURLToPath(new URL('../../dist/keygrove.cjs', import.meta.url))
const ROUNDS = 5
const MAX_MEGABYTES = 1000

interface Case {
  name: string
  policy: () => Policy
  strategy?: Strategy
  totalSecrets?: number
  refused?: boolean
  /** Of the time for I(2), which is the first case. */
  maxRatio?: number
  maxSeconds?: number
}

const CASES: Case[] = [
  { name: 'I(2)', policy: () => intervalsPolicy(2), totalSecrets: 3 },
  { name: 'I(100), tree', policy: () => intervalsPolicy(100), totalSecrets: 87_125, maxRatio: 10 },
  {
    name: 'I(100), chain',
    policy: () => intervalsPolicy(100),
    strategy: 'chain',
    totalSecrets: 171_700,
    maxRatio: 30,
  },
  { name: 'A chain of 10,000 labels', policy: () => levelsPolicy(10_000), totalSecrets: 10_000 },
  { name: 'I(199): 19,900 labels', policy: () => intervalsPolicy(199), totalSecrets: 671_650 },
  { name: '100,000 users, 500 departments', policy: () => withUsers(departmentsPolicy(500)), maxSeconds: 10 },
  { name: '100,000 users, I(100)', policy: () => withUsers(intervalsPolicy(100)), maxSeconds: 10 },
  { name: 'One label over the limit', policy: overTheLimit, refused: true, maxSeconds: 1 },
]

/** Each user holds one to three labels, drawn by a seeded generator. */
function withUsers({ labels }: Policy): Policy {
  let state = 1
  const draw = (n: number) => (state = (state * 48_271) % 2_147_483_647) % n
  const held = () => Array.from({ length: 1 + draw(3) }, () => labels[draw(labels.length)].name)
  return { labels, users: Array.from({ length: 100_000 }, (_, i) => ({ name: `user ${i}`, labels: held() })) }
}

function overTheLimit(): Policy {
  const { labels, users } = levelsPolicy(POLICY_LIMITS.labels)
  return { labels: [...labels, { name: 'One more', reads: [] }], users }
}

// On Linux, maxRSS starts from the size of the process that forked; VmHWM does not.
const MEMORY_PROBE = String.raw`process.on('exit', () => {
  const fs = require('node:fs')
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : ''
  fs.writeSync(3, /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? String(process.resourceUsage().maxRSS))
})`

function run(folder: string, index: number) {
  const { name, strategy = 'tree', totalSecrets, refused } = CASES[index]
  const outputPath = join(folder, 'plan.json')
  const output = openSync(outputPath, 'w')
  const args = ['plan', join(folder, `${index}.json`), '--strategy', strategy, '--json']
  const start = performance.now()
  const result = spawnSync(process.execPath, ['--require', join(folder, 'probe.cjs'), COMMAND, ...args], {
    stdio: ['ignore', output, 'pipe', 'pipe'],
    encoding: 'utf8',
  })
  const seconds = (performance.now() - start) / 1000
  closeSync(output)

  if (result.status !== (refused ? 2 : 0)) throw new Error(`${name}: exit ${result.status}. ${result.stderr}`)
  if (totalSecrets !== undefined) {
    const found = JSON.parse(readFileSync(outputPath, 'utf8')).totalSecrets
    if (found !== totalSecrets) throw new Error(`${name}: ${found} secrets, not ${totalSecrets}.`)
  }
  return { seconds, megabytes: (Number.parseInt(result.output[3]!) * 1024) / 1e6 }
}

function report(rounds: ReturnType<typeof run>[][]) {
  const median = (i: number) => rounds.map((round) => round[i].seconds).toSorted((a, b) => a - b)[ROUNDS >> 1]
  console.log(
    `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}; medians of ${ROUNDS} rounds.\n`,
  )
  console.log('| Policy | Seconds | × I(2) | Peak MB | Target | Result |\n|---|--:|--:|--:|---|---|')
  CASES.forEach(({ name, maxRatio, maxSeconds }, i) => {
    const [seconds, ratio] = [median(i), median(i) / median(0)]
    const megabytes = Math.max(...rounds.map((round) => round[i].megabytes))
    const met =
      ratio <= (maxRatio ?? Infinity) && seconds <= (maxSeconds ?? Infinity) && megabytes < MAX_MEGABYTES
    const target = [
      maxRatio && `${maxRatio}×`,
      maxSeconds && `${maxSeconds} s`,
      `${MAX_MEGABYTES} MB`,
    ].filter(Boolean)
    const cells = [
      name,
      seconds.toFixed(2),
      ratio.toFixed(1),
      megabytes.toFixed(0),
      target.join(', '),
      met ? 'met' : 'MISSED',
    ]
    console.log(`| ${cells.join(' | ')} |`)
    if (!met) process.exitCode = 1
  })
}

if (!existsSync(COMMAND)) throw new Error('The command is not built; run `npm run build:cli` first.')
const folder = mkdtempSync(join(tmpdir(), 'keygrove-bench-plan-'))
try {
  writeFileSync(join(folder, 'probe.cjs'), MEMORY_PROBE)
  CASES.forEach(({ policy }, i) => writeFileSync(join(folder, `${i}.json`), JSON.stringify(policy())))
  report(Array.from({ length: ROUNDS }, () => CASES.map((_, i) => run(folder, i))))
} finally {
  rmSync(folder, { recursive: true })
}
