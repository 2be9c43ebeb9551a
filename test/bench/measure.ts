/** Timing commands, and printing what was found. */
import { spawnSync } from 'node:child_process'
import { existsSync, rmSync } from 'node:fs'

const GNU_TIME = '/usr/bin/time'

export interface Measure {
  seconds: number
  /** Of the largest process. NaN without GNU time. */
  megabytes: number
  stdout: string
}

export function isInstalled(program: string) {
  return spawnSync('sh', ['-c', 'command -v "$1"', 'sh', program]).status === 0
}

/** Runs a shell script, which finds its paths in `$1` and so on. A failure ends the benchmark. */
export function sh(script: string, ...args: string[]): Measure {
  const command = ['bash', '--norc', '-o', 'pipefail', '-ec', script, 'bash', ...args]
  const [program, ...rest] = existsSync(GNU_TIME) ? [GNU_TIME, '-f', 'peak %M', ...command] : command
  const start = performance.now()
  const result = spawnSync(program!, rest, { encoding: 'utf8', maxBuffer: 2 ** 30 })
  const seconds = (performance.now() - start) / 1000
  if (result.status !== 0) throw new Error(`${script} failed with ${result.status}:\n${result.stderr}`)
  const megabytes = (Number(/peak (\d+)\s*$/.exec(result.stderr)?.[1]) * 1024) / 1e6
  return { seconds, megabytes, stdout: result.stdout }
}

/** A virtual machine hands free memory back to its host, and whichever tool next touches it would pay for that. */
export function warmMemory(bytes: number) {
  sh('file=$(mktemp -p /dev/shm); head -c "$1" /dev/zero > "$file"; rm "$file"', String(bytes))
}

export function remove(...paths: string[]) {
  for (const path of paths) rmSync(path, { recursive: true, force: true })
}

/** Named series of measures. */
export class Samples {
  readonly #series = new Map<string, Omit<Measure, 'stdout'>[]>()

  add(name: string, { seconds, megabytes }: Measure) {
    this.#series.set(name, [...(this.#series.get(name) ?? []), { seconds, megabytes }])
  }

  /** For work in this process. */
  async time<Result>(name: string, work: () => Promise<Result>) {
    const start = performance.now()
    const result = await work()
    this.add(name, { seconds: (performance.now() - start) / 1000, megabytes: NaN, stdout: '' })
    return result
  }

  /** The median; NaN for what was not measured. */
  seconds(name: string) {
    const sorted = (this.#series.get(name) ?? []).map((each) => each.seconds).toSorted((a, b) => a - b)
    return (sorted[sorted.length >> 1]! + sorted[(sorted.length - 1) >> 1]!) / 2
  }

  megabytes(...names: string[]) {
    return Math.max(...names.flatMap((name) => this.#series.get(name)?.map((each) => each.megabytes) ?? NaN))
  }
}

export function table(title: string, header: string[], rows: string[][]) {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`)
  console.log(`\n### ${title}\n\n${lines.join('\n')}`)
}

export function figure(value: number, digits = 2) {
  return Number.isFinite(value) ? value.toFixed(digits) : 'n/a'
}

export interface Target {
  work: string
  value: number
  limit: number
  /** Follows each number, as in "× age". */
  unit: string
}

/** Returns whether none was missed. */
export function reportTargets(targets: Target[]) {
  const verdict = ({ value, limit }: Target) =>
    !Number.isFinite(value) ? 'not measured' : value <= limit ? 'met' : 'MISSED'
  const rows = targets.map((target) => {
    const { work, value, limit, unit } = target
    return [work, figure(value, limit >= 100 ? 0 : 2) + unit, `at most ${limit}${unit}`, verdict(target)]
  })
  table('Targets', ['Work', 'Measured', 'Target', 'Result'], rows)
  return targets.every((target) => verdict(target) !== 'MISSED')
}
