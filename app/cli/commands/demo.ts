/** The main job from start to finish, in profiles of its own, with every claim checked. */
import { randomBytes } from 'node:crypto'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, relative, sep } from 'node:path'
import type { Vault } from '../../../main/engine/api.ts'
import { type Sample, writeSample } from '../../../main/engine/sample.ts'
import { ioError, removeTree } from '../../../main/engine/system.ts'
import { hasCode, KeygroveError } from '../../../shared/errors.ts'
import type { Policy } from '../../../shared/policy.ts'
import type { ExportedBundle } from '../../../shared/vault.ts'
import { task } from '../context.ts'
import { withProfile } from '../engine.ts'
import type { GlobalOptions, Outcome } from '../outcome.ts'
import { cancelSignal, stopIfCancelled } from '../signals.ts'
import { argument, count, names, section } from '../terminal/format.ts'
import { note, print } from '../terminal/output.ts'
import { table } from '../terminal/table.ts'
import { policyLines } from '../views/policy.ts'

interface Demo {
  folder: string
  passphrase: string
  policy: Policy
  /** Each file's path in the vault, which is also its path below `originals`. */
  files: { path: string; label: string }[]
  say(line: string): Promise<void>
}

interface Reader {
  user: string
  secrets: number
  files: string[]
}

function filesOf({ folders }: Sample): Demo['files'] {
  return folders.flatMap(({ path, label }) =>
    fs
      .readdirSync(path, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(basename(path), relative(path, entry.parentPath), entry.name))
      .sort()
      .map((file) => ({ path: file.replaceAll(sep, '/'), label })),
  )
}

/** Worked out from the policy alone, so that it can contradict the keys. */
function readableLabels({ labels, users }: Policy, user: string): Set<string> {
  const found = new Set(users.find(({ name }) => name === user)?.labels)
  for (const label of found)
    labels.find(({ name }) => name === label)?.reads.forEach((below) => found.add(below))
  return found
}

function check(holds: boolean, claim: string): void {
  if (!holds)
    throw new KeygroveError('io', `The demo failed: it is not true that ${claim}; please report this.`)
}

async function opens(vault: Vault, path: string): Promise<boolean> {
  try {
    await vault.read(path)[Symbol.asyncIterator]().next()
    return true
  } catch (error) {
    if (hasCode(error, 'no-access')) return false
    throw error
  }
}

function asOwner(demo: Demo, sample: Sample): Promise<{ vaultId: string; bundles: ExportedBundle[] }> {
  const { folder, policy, say } = demo
  return withProfile(join(folder, 'profiles', 'owner'), async (engine) => {
    const session = await engine.createKeyring(demo.passphrase)
    const { vaultId } = await session.createVault(join(folder, 'vault'), { policy, name: 'Sample office' })
    await say('The owner creates a vault:')
    for (const { name, reads } of policy.labels) {
      if (reads.length > 0) await say(`  ${name} can read ${reads.join(' and ')}`)
    }
    const vault = await session.open(join(folder, 'vault'))
    for (const { path, label } of sample.folders) await vault.add([path], { label }, task())
    await say(
      `The owner encrypts ${count(demo.files.length, 'file')} by label, and exports a bundle for each user.`,
    )
    return { vaultId, bundles: await vault.exportBundles('all', join(folder, 'bundles'), task()) }
  })
}

function asReader({ folder, policy, files, passphrase, say }: Demo, bundle: ExportedBundle): Promise<Reader> {
  const { user, secrets } = bundle
  return withProfile(join(folder, 'profiles', user), async (engine) => {
    const session = await engine.createKeyring(passphrase)
    await session.importBundle(bundle.file, bundle.passphrase)
    const vault = await session.open(join(folder, 'copy'))
    const out = join(folder, 'extracted', user)
    const { extracted } = await vault.extract([], { out }, task())
    const listed = (await vault.list()).map(({ path }) => path)
    const labels = readableLabels(policy, user)
    const allowed = files.filter(({ label }) => labels.has(label))
    check(listed.length === allowed.length && extracted === allowed.length, `${user} gets only their files`)
    for (const { path, label } of files) {
      if (labels.has(label)) {
        const same = fs.readFileSync(join(out, path)).equals(fs.readFileSync(join(folder, 'originals', path)))
        check(same && listed.includes(path), `${user} extracts ${path} unchanged`)
      } else check(!(await opens(vault, path)), `${path} is closed to ${user}`)
    }
    await say(
      `  ${user} holds ${count(secrets, 'secret')} and opens ${count(listed.length, 'file')} (${names([...labels])})`,
    )
    return { user, secrets, files: listed }
  })
}

function makeFolder(out: string | undefined): string {
  if (out === undefined) return fs.mkdtempSync(join(tmpdir(), 'keygrove-demo-'))
  if (fs.existsSync(out) && (!fs.statSync(out).isDirectory() || fs.readdirSync(out).length > 0)) {
    throw new KeygroveError('not-empty', `${out} is not an empty folder; give --out a new one.`)
  }
  if (!fs.existsSync(out)) fs.mkdirSync(out, { recursive: true })
  return out
}

function closingLines({ files, folder }: Demo, readers: Reader[], kept: boolean): string[] {
  const rows = files.map(({ path }) => [
    path,
    ...readers.map((reader) => (reader.files.includes(path) ? 'yes' : '-')),
  ])
  const at = (...parts: string[]): string => argument(join(folder, ...parts))
  const options = `--profile ${at('profiles', 'auditor')} --passphrase-file ${at('passphrase.txt')}`
  return [
    ...section('Who can open what', table([['', ...readers.map(({ user }) => user)], ...rows])),
    '',
    'Every extracted file matches its original, and no other file opens or is listed.',
    ...(kept
      ? [`The sample is in ${folder}. Try:`, `  keygrove ls ${at('vault')} ${options}`]
      : ['The sample is deleted. Keep one to explore with: keygrove demo --out DIR']),
  ]
}

export async function demo({ out, json }: GlobalOptions & { out?: string }): Promise<Outcome> {
  cancelSignal()
  let folder: string | undefined
  try {
    folder = makeFolder(out)
    const sample = writeSample(join(folder, 'originals'))
    const run: Demo = {
      folder,
      passphrase: randomBytes(16).toString('hex'),
      policy: sample.policy,
      files: filesOf(sample),
      async say(line) {
        stopIfCancelled()
        if (json) note(line)
        else await print([line])
      },
    }
    fs.writeFileSync(join(folder, 'passphrase.txt'), `${run.passphrase}\n`, { mode: 0o600 })
    fs.writeFileSync(join(folder, 'policy.json'), `${policyLines(sample.policy).join('\n')}\n`)
    const { vaultId, bundles } = await asOwner(run, sample)
    fs.cpSync(join(folder, 'vault'), join(folder, 'copy'), { recursive: true })
    await run.say('Each user imports their bundle into a new profile, and opens a copy of the vault:')
    const readers: Reader[] = []
    for (const bundle of bundles) readers.push(await asReader(run, bundle))
    return {
      json: { ok: true, vaultId, out: out ?? null, files: run.files, users: readers },
      text: () => closingLines(run, readers, out !== undefined),
    }
  } catch (error) {
    throw ioError(error, 'run the demo')
  } finally {
    if (folder !== undefined && out === undefined) removeTree(folder)
  }
}
