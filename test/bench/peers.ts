/** One large file and many small ones, through every tool in turn. */
import { mkdirSync } from 'node:fs'
import { basename, join } from 'node:path'
import { GIB, makeFile, makeTree } from './data.ts'
import { figure, remove, Samples, sh, table, type Target } from './measure.ts'
import type { Tool } from './tools.ts'

/** Each ratio is between the times that remain after a one-byte job is taken off. */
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
          samples.add(`${tool.name} ${step} ${load}`, sh(tool[step], store, source, out))
        }
        if (round === 0) sh('diff -r "$1" "$2"', source, join(out, basename(source)))
        remove(store, out)
      }
    }
  }
  remove(...Object.values(sources))

  const net = (name: string, step: string, load: string) =>
    samples.seconds(`${name} ${step} ${load}`) - samples.seconds(`${name} ${step} byte`)
  const ratio = (step: string, load: string, peer = 'age', name = 'Keygrove') =>
    net(name, step, load) / net(peer, step, load)
  const jobs = ['large', 'small'].flatMap((load) =>
    ['encrypt', 'extract'].map((step) => [step, load] as const),
  )
  const peak = (name: string, load: string) =>
    samples.megabytes(`${name} encrypt ${load}`, `${name} extract ${load}`)
  table(
    `${medium}: seconds (and ratio to age), medians of ${rounds}`,
    [
      'Tool',
      'Fixed cost',
      'Encrypt 1 GiB',
      'Extract it',
      `Encrypt 20,000 files, ${figure(smallBytes / 1e6, 0)} MB`,
      'Extract them',
      'Peak MB',
    ],
    tools.map(({ name }) => [
      name,
      figure(samples.seconds(`${name} encrypt byte`)),
      ...jobs.map(
        ([step, load]) => `${figure(net(name, step, load))} (${figure(ratio(step, load, 'age', name))}×)`,
      ),
      figure(Math.max(peak(name, 'large'), peak(name, 'small')), 0),
    ]),
  )
  return [
    { work: 'Encrypt one 1 GiB file', value: ratio('encrypt', 'large'), limit: 1, unit: '× age' },
    { work: 'Extract it', value: ratio('extract', 'large'), limit: 1, unit: '× age' },
    { work: 'Encrypt 20,000 files', value: ratio('encrypt', 'small'), limit: 1.5, unit: '× tar and age' },
    { work: 'Extract them', value: ratio('extract', 'small'), limit: 1.5, unit: '× age and tar' },
    { work: 'Extract them', value: ratio('extract', 'small', 'rclone crypt'), limit: 0.5, unit: '× rclone' },
  ]
}
