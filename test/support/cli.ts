/** Runs the built `keygrove` command. It is built from the current sources once in each run of the tests. */
import { execFileSync, spawn, type ChildProcess } from 'node:child_process'
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import setup, { ROOT } from './cli-setup.ts'
import { PAGE_MARK } from '../../shared/page.ts'

export const PASSPHRASE = 'correct horse battery staple'
/** A keyring stores its own cost, so the command unlocks one that was made with this at once. */
export const CHEAP_KDF = { memoryKiB: 64, passes: 1 }

/** For an engine that runs from source, where the real page is not what is tested. */
export const STAND_IN_PAGE = Buffer.from(PAGE_MARK)

export interface Profile {
  profile: string
  passphraseFile: string
}

export interface RunOptions extends Partial<Profile> {
  cwd?: string
  env?: Record<string, string>
  input?: string | Uint8Array
  /** The Node that starts the command; by default the one that runs the tests. */
  node?: string
}

export interface RunResult {
  status: number | null
  signal: NodeJS.Signals | null
  stdout: string
  stderr: string
  bytes: Buffer
  /** Standard output, parsed. */
  readonly json: ReturnType<typeof JSON.parse>
}

export function builtCommand() {
  if (!process.env.KEYGROVE_TEST_BUILD) process.once('exit', setup())
  const dist = join(process.env.KEYGROVE_TEST_BUILD!, 'dist')
  // Test files run side by side, and Vite refuses two builds at once. The first to make the folder builds for all.
  const building = `${dist}-building`
  if (!existsSync(dist) && mkdirSync(building, { recursive: true }) !== undefined) {
    const vite = join(ROOT, 'node_modules', 'vite', 'bin', 'vite.js')
    try {
      execFileSync(
        process.execPath,
        [vite, 'build', '--logLevel', 'error', '--outDir', join(building, 'dist')],
        {
          cwd: ROOT,
          env: { ...process.env, NODE_ENV: 'production' },
        },
      )
      renameSync(join(building, 'dist'), dist)
    } catch (error) {
      writeFileSync(join(building, 'failed'), '')
      throw error
    }
  }
  while (!existsSync(dist)) {
    if (existsSync(join(building, 'failed'))) throw new Error('The command did not build.')
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)
  }
  return join(dist, 'keygrove.cjs')
}

export function builtPage() {
  return join(dirname(builtCommand()), 'page.html')
}

/** An environment in which the command cannot reach the profile of whoever runs the tests. */
export function commandEnv(options: RunOptions = {}) {
  return {
    ...process.env,
    KEYGROVE_PROFILE: options.profile ?? join(dirname(builtCommand()), 'no-profile'),
    KEYGROVE_PASSPHRASE_FILE: options.passphraseFile ?? '',
    ...options.env,
  }
}

export function finished(child: ChildProcess) {
  const out: Buffer[] = []
  const err: Buffer[] = []
  child.stdout?.on('data', (chunk) => out.push(chunk))
  child.stderr?.on('data', (chunk) => err.push(chunk))
  return new Promise<RunResult>((resolve, reject) => {
    child.on('error', reject)
    child.on('close', (status, signal) => {
      const bytes = Buffer.concat(out)
      const [stdout, stderr] = [bytes.toString(), Buffer.concat(err).toString()]
      const result = { status, signal, stdout, stderr, bytes }
      resolve(Object.defineProperty(result, 'json', { get: () => JSON.parse(stdout) }) as RunResult)
    })
  })
}

/** For tests that signal the command while it runs. */
export function startCli(args: string[], options: RunOptions = {}) {
  const child = spawn(options.node ?? process.execPath, [builtCommand(), ...args], {
    cwd: options.cwd,
    env: commandEnv(options),
  })
  child.stdin.on('error', () => {})
  child.stdin.end(options.input)
  return { child, result: finished(child) }
}

export function runCli(args: string[], options: RunOptions = {}) {
  return startCli(args, options).result
}

/** Runs with `--json`, and throws unless the command succeeds. */
export async function runJson(args: string[], options: RunOptions = {}) {
  const result = await runCli(['--json', ...args], options)
  if (result.status !== 0)
    throw new Error(`keygrove ${args.join(' ')}: exit ${result.status}\n${result.stderr}`)
  return result.json
}

/** Makes a keyring in `profile` that is cheap to unlock, with its passphrase in a file beside the folder. */
export async function makeProfile(profile: string): Promise<Profile> {
  const { createEngine } = await import('../../main/engine/engine.ts')
  const engine = createEngine({ profile, threads: 0, kdf: CHEAP_KDF })
  await engine.createKeyring(PASSPHRASE)
  await engine.close()
  const passphraseFile = `${profile}.passphrase`
  mkdirSync(dirname(passphraseFile), { recursive: true })
  writeFileSync(passphraseFile, `${PASSPHRASE}\n`)
  return { profile, passphraseFile }
}
