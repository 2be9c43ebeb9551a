/** One large file and many small ones, through every tool in turn. */
import { mkdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { GIB, makeFile, makeTree } from './data.ts'
import { figure, remove, Samples, sh, table, type Target, warmMemory } from './measure.ts'
import type { Tool } from './tools.ts'

const WARM_BYTES = { byte: 0, large: 2 * GIB, small: GIB / 2 }

export function comparePeers(medium: string, folder: string, tools: Tool[], rounds: number): Target[] {
  const sources = {
    byte: makeFile(join(folder, 'byte'), 1),
    large: makeFile(join(folder, 'large'), GIB),
    small: join(folder, 'small'),
  }
  const smallBytes = makeTree(sources.small, 20_000, 4096)
  const [store, out] = [join(folder, 'store'), join(folder, 'out')]
  const samples = new Samples()
  for (let round = 0; round < rounds; round++) {
    for (const [load, source] of Object.entries(sources)) {
      for (const tool of tools) {
        mkdirSync(out)
        sh(tool.prepare, store)
        for (const step of ['encrypt', 'extract'] as const) {
          sh('sync -f "$1"', folder)
          warmMemory(WARM_BYTES[load])
          samples.add(`${tool.name} ${step} ${load}`, sh(tool[step], store, source, out))
        }
        if (round === 0) sh('diff -r "$1" "$2"', source, join(out, basename(source)))
        remove(store, out)
      }
    }
  }
  remove(...Object.values(sources))

  const whole = (name: string, step: string, load: string) => samples.seconds(`${name} ${step} ${load}`)
  const net: typeof whole = (name, step, load) => whole(name, step, load) - whole(name, step, 'byte')
  const ratio = (time: typeof whole, step: string, load: string, peer = 'age', name = 'Keygrove') =>
    time(name, step, load) / time(peer, step, load)
  const jobs = ['large', 'small'].flatMap((load) =>
    ['encrypt', 'extract'].map((step) => [step, load] as const),
  )
  const headings = [
    'Encrypt 1 GiB',
    'Extract it',
    `Encrypt 20,000 files, ${figure(smallBytes / 1e6, 0)} MB`,
    'Extract them',
  ]
  const cells = (time: typeof whole, name: string) =>
    jobs.map((job) => `${figure(time(name, ...job))} (${figure(ratio(time, ...job, 'age', name))}×)`)
  table(
    `${medium}, whole commands: seconds (and ratio to age), medians of ${rounds}`,
    ['Tool', 'Encrypt one byte', ...headings, 'Peak MB'],
    tools.map(({ name }) => [
      name,
      figure(whole(name, 'encrypt', 'byte')),
      ...cells(whole, name),
      figure(samples.megabytes(...jobs.map((job) => [name, ...job].join(' '))), 0),
    ]),
  )
  table(
    `${medium}, less the same job on one byte`,
    ['Tool', ...headings],
    tools.map(({ name }) => [name, ...cells(net, name)]),
  )
  const targets = (time: typeof whole, limits: number[], suffix = '') =>
    jobs.map(([step, load], at) => ({
      work: `${step === 'encrypt' ? 'Encrypt' : 'Extract'} ${load === 'large' ? '1 GiB' : '20,000 files'}${suffix}`,
      value: ratio(time, step, load),
      limit: limits[at],
      unit: load === 'large' ? '× age' : '× tar and age',
    }))
  const overRclone = ratio(net, 'extract', 'small', 'rclone crypt')
  return [
    ...targets(whole, [1.25, 1, 2.2, 1.6]),
    ...targets(net, [1, 1, 1.2, 1.5], ', net'),
    { work: 'Extract 20,000 files, net', value: overRclone, limit: 0.5, unit: '× rclone' },
  ]
}
