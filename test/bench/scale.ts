/** Updates, listings and range reads in large vaults, and growth from a tenth of the size. */
import { appendFileSync, mkdirSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { createEngine } from '../../main/engine/engine.ts'
import { GIB, makeFile, makeSparseFile, makeTree, MIB, treeFile } from './data.ts'
import { figure, remove, Samples, sh, table, type Target, warmMemory } from './measure.ts'
import { KEYGROVE, PASSPHRASE, type Tool, TOOLS } from './tools.ts'

const { keygrove, rclone } = TOOLS
const LIST = `${KEYGROVE} ls "$1" --json > /dev/null`
const CAT = `${KEYGROVE} cat "$1" "\${2##*/}" > /dev/null`
/** Until a bundle is out, nothing needs encrypting again. */
const ROTATE = `${KEYGROVE} user add "$1" clerk --label Staff; ${KEYGROVE} bundle export "$1" --all --out "$1-bundles"
  ${KEYGROVE} label rotate "$1" Staff --json | grep -q '"reencryptBytes": *[1-9]'`
const REKEY = `${KEYGROVE} rekey "$1" --out "$2" --confirm-users`
const RANGE = `${KEYGROVE} cat "$1" "$2" --offset "$3" --length ${MIB} --profile "$4" | wc -c | grep -qw ${MIB}`

function fileSizes(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((item) => item.isFile())
  return new Map(files.map(({ parentPath, name }) => [name, statSync(join(parentPath, name)).size]))
}

function encryptAnew(store: string, source: string, tool: Tool = keygrove) {
  remove(store)
  sh(tool.prepare, store)
  return sh(tool.encrypt, store, source)
}

/** Measures each step on a one-byte vault too, so that `net` can take it off. */
class Series extends Samples {
  readonly #folder: string

  constructor(folder: string) {
    super()
    this.#folder = folder
  }

  round(load: string, source: string, steps: Record<string, string>) {
    const [store, out] = [join(this.#folder, `vault-${load}`), join(this.#folder, 'out')]
    this.add(`encrypt ${load}`, encryptAnew(store, source))
    for (const [step, script] of Object.entries(steps))
      this.add(`${step} ${load}`, sh(script, store, source, out))
    remove(out)
    return store
  }

  net(step: string, load: string) {
    return this.seconds(`${step} ${load}`) - this.seconds(`${step} byte`)
  }

  report(title: string, loads: Record<string, string>, steps: string[]) {
    const rows = Object.entries(loads).map(([load, name]) => [
      name,
      ...steps.map((step) => figure(this.net(step, load))),
      figure(this.megabytes(...steps.map((step) => `${step} ${load}`)), 0),
    ])
    table(title, ['Source', ...steps, 'Peak MB'], rows)
  }

  growth(step: string, what: string): Target {
    const value = this.net(step, 'whole') / this.net(step, 'tenth')
    return { work: `${what}: ${step}`, value, limit: 12, unit: '× a tenth of it' }
  }
}

export function manyFiles(folder: string, tools: Tool[], rounds: number): Target[] {
  const sources = {
    byte: makeFile(join(folder, 'byte'), 1),
    tenth: join(folder, 'tenth'),
    whole: join(folder, 'whole'),
  }
  makeTree(sources.tenth, 100_000, 1024)
  makeTree(sources.whole, 1_000_000, 1024)
  const series = new Series(folder)
  for (let round = 0; round < rounds; round++) {
    for (const [load, source] of Object.entries(sources))
      series.round(load, source, { list: LIST, extract: keygrove.extract })
  }
  remove(sources.whole)
  const rotation = sh(ROTATE, join(folder, 'vault-whole'))
  const rekey = sh(REKEY, join(folder, 'vault-whole'), join(folder, 'rekeyed'))
  remove(join(folder, 'vault-whole'), join(folder, 'rekeyed'))
  console.log(
    `\n1,000,000 files, once: rotated in ${figure(rotation.seconds)} s, rekeyed in ${figure(rekey.seconds)} s.`,
  )

  const vault = join(folder, 'vault-tenth')
  const peer = tools.includes(rclone) ? join(folder, 'rclone') : undefined
  if (peer) encryptAnew(peer, sources.tenth, rclone)
  let written = 0
  for (let round = 0; round < rounds; round++) {
    appendFileSync(treeFile(sources.tenth, (12_345 * (round + 1)) % 100_000), 'edited')
    const before = fileSizes(vault)
    const update = sh(keygrove.encrypt, vault, sources.tenth)
    if (JSON.parse(update.stdout).updated !== 1) throw new Error(`The update went wrong: ${update.stdout}`)
    series.add('update', update)
    written = Math.max(
      written,
      [...fileSizes(vault)].reduce((sum, [name, size]) => sum + (before.has(name) ? 0 : size), 0),
    )
    if (!peer) continue
    series.add('rclone update', sh(rclone.encrypt, peer, sources.tenth))
    series.add('rclone byte', encryptAnew(join(folder, 'rclone-byte'), sources.byte, rclone))
  }
  const update = series.seconds('update') - series.seconds('encrypt byte')
  const peerUpdate = series.seconds('rclone update') - series.seconds('rclone byte')
  const loads = { tenth: '100,000 files', whole: '1,000,000 files' }
  series.report(`Many files (median 1 KB): seconds, medians of ${rounds}`, loads, [
    'encrypt',
    'list',
    'extract',
  ])
  console.log(`\nOne of 100,000 files changed: Keygrove ${figure(update)} s, rclone ${figure(peerUpdate)} s.`)
  const allowance = Math.max(series.net('encrypt', 'tenth') / 10, series.seconds('list byte'))
  return [
    { work: 'Add again, one of 100,000 files changed', value: written / 1e6, limit: 20, unit: ' MB written' },
    {
      work: 'Add again, one of 100,000 files changed',
      value: update / peerUpdate,
      limit: 1,
      unit: '× rclone',
    },
    {
      work: 'Open and list 100,000 files',
      value: series.net('list', 'tenth') / allowance,
      limit: 1,
      unit: '× unlocking, or a tenth of encrypting',
    },
    series.growth('encrypt', loads.whole),
    series.growth('extract', loads.whole),
    {
      work: 'Peak memory, 1,000,000 files',
      value: series.megabytes('encrypt whole', 'list whole', 'extract whole'),
      limit: 1500,
      unit: ' MB',
    },
    { work: 'Peak memory to rotate their label', value: rotation.megabytes, limit: 1200, unit: ' MB' },
    { work: 'Peak memory to rekey them', value: rekey.megabytes, limit: 1200, unit: ' MB' },
  ]
}

/** The read takes milliseconds, which the noise of Argon2 would drown, so this keyring is cheap to unlock. */
async function rangeRatio(folder: string, sources: Record<string, string>, rounds: number) {
  const profile = join(folder, 'cheap-profile')
  const engine = createEngine({ profile, kdf: { memoryKiB: 64, passes: 1 } })
  const session = await engine.createKeyring(PASSPHRASE)
  for (const [name, source] of Object.entries(sources)) {
    await session.createVault(join(folder, `range-${name}`), {
      policy: { labels: [{ name: 'Staff', reads: [] }], users: [] },
    })
    await (await session.open(join(folder, `range-${name}`))).add([source], { label: 'Staff' })
  }
  await engine.close()
  const samples = new Samples()
  for (let round = 0; round < rounds * 5; round++) {
    for (const [name, source] of Object.entries(sources)) {
      samples.add(
        name,
        sh(RANGE, join(folder, `range-${name}`), name, String(statSync(source).size / 2), profile),
      )
    }
  }
  const [small, whole] = [samples.seconds('small'), samples.seconds('whole')]
  console.log(
    `\n1 MiB from the middle, whole command less Argon2: ${figure(whole)} s of 10 GiB, ${figure(small)} s of 10 MiB.`,
  )
  return whole / small
}

/** Ten gibibytes fit in memory only once, so they are read to nowhere for time, and extracted to `disk` for memory. */
export async function hugeFile(folder: string, disk: string, rounds: number): Promise<Target[]> {
  const sources = {
    byte: makeFile(join(folder, 'byte'), 1),
    tenth: makeSparseFile(join(folder, 'tenth'), GIB),
    whole: makeSparseFile(join(folder, 'whole'), 10 * GIB),
  }
  const series = new Series(folder)
  for (let round = 0; round < rounds; round++) {
    for (const [load, source] of Object.entries(sources)) {
      remove(join(folder, `vault-${load}`))
      warmMemory(statSync(source).size)
      series.add(`cp ${load}`, sh('cp --sparse=never "$1" "$2"', source, join(folder, 'copy')))
      remove(join(folder, 'copy'))
      series.round(load, source, { cat: CAT })
    }
  }
  mkdirSync(join(disk, 'out'))
  series.add('extract', sh(keygrove.extract, join(folder, 'vault-whole'), '', join(disk, 'out')))
  sh('cmp "$1" "$2"', sources.whole, join(disk, 'out', 'whole'))
  remove(join(disk, 'out'), join(folder, 'vault-whole'), join(folder, 'vault-tenth'))
  series.report(`One file: seconds, medians of ${rounds}`, { tenth: '1 GiB', whole: '10 GiB' }, [
    'encrypt',
    'cat',
    'cp',
  ])
  const grows = (step: string) => series.seconds(`${step} whole`) / series.seconds(`${step} tenth`)
  const range = await rangeRatio(
    folder,
    { small: makeFile(join(folder, 'small'), 10 * MIB), whole: sources.whole },
    rounds,
  )
  return [
    { work: 'Read 1 MiB from the middle of 10 GiB', value: range, limit: 2, unit: '× that of 10 MiB' },
    series.growth('encrypt', '10 GiB'),
    {
      work: '10 GiB against 1 GiB, as whole commands',
      value: grows('encrypt') / grows('cp'),
      limit: 1.2,
      unit: "× cp's growth",
    },
    series.growth('cat', '10 GiB'),
    {
      work: 'Peak memory, 10 GiB',
      value: series.megabytes('encrypt whole', 'cat whole', 'extract'),
      limit: 300,
      unit: ' MB',
    },
  ]
}
