/** The command as a process: the launcher, signals, pipes and a terminal. */
import { spawn, spawnSync } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { closeSync, copyFileSync, existsSync, openSync, readdirSync, truncateSync } from 'node:fs'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { argument } from '../../../app/cli/terminal/format.ts'
import { progressLine } from '../../../app/cli/terminal/progress.ts'
import { MAX_PLAINTEXT } from '../../../main/format/object.ts'
import { builtCommand, commandEnv, finished, PASSPHRASE } from '../../support/cli.ts'
import { paths, snapshot, workspace } from './support.ts'

const { at, save, person } = workspace()
const owner = await person('owner')
const WAIT = { timeout: 60_000, interval: 10 }
const SPAWN = { cwd: at(), env: commandEnv(owner.options) }
/** Arguments that make this Node look too old to the launcher, and to nothing that it starts. */
const AS_OLD_NODE = [
  '--require',
  at(save('old.cjs', "Object.defineProperty(process.versions, 'napi', { value: '9' })")),
]

beforeAll(async () => {
  await owner.json('init vault --policy policy.json')
  await owner.json('add vault --label Staff', save('large', randomBytes(8_000_000)))
})

/** Starts a `cat` that cannot finish, since nothing reads its output. */
async function blockedCat() {
  const child = spawn(process.execPath, [...AS_OLD_NODE, builtCommand(), 'cat', 'vault', 'large'], SPAWN)
  await once(child.stdout, 'readable')
  return child
}

describe.skipIf(process.platform === 'win32')('restarted on the bundled Node', () => {
  test('the command keeps its descriptors and its exit code', () => {
    const passphrase = openSync(at(save('wrong.txt', 'wrong')), 'r')
    const args = [...AS_OLD_NODE, builtCommand(), 'ls', 'vault', '--passphrase-file', '/dev/fd/4']
    const result = spawnSync(process.execPath, args, {
      ...SPAWN,
      stdio: [0, 'pipe', 'pipe', 'ignore', passphrase],
    })
    closeSync(passphrase)
    expect([result.status, String(result.stderr)]).toEqual([3, expect.stringMatching(/passphrase/)])
  })

  test.each(['SIGTERM', 'SIGKILL'] as const)('it ends when the launcher gets %s', async (signal) => {
    const child = await blockedCat()
    // Standard error closes only when the restarted process, which shares it, has gone too.
    const gone = once(child.stderr.resume(), 'close')
    child.kill(signal)
    expect(await once(child, 'exit')).toEqual([null, signal])
    await gone
  })

  test('Ctrl-C in the middle of a write leaves the vault as it was', async () => {
    truncateSync(at(save('sparse', '')), 4e9)
    const before = snapshot(at('vault'))
    const entries = () => readdirSync(at('vault'), { recursive: true }).length
    const args = [...AS_OLD_NODE, builtCommand(), 'add', 'vault', 'sparse', '--label', 'Staff']
    const child = spawn(process.execPath, args, SPAWN)
    const result = finished(child)
    await vi.waitFor(() => expect(entries()).toBeGreaterThan(Object.keys(before).length), WAIT)
    child.kill('SIGINT')
    expect(await result).toMatchObject({ status: 1, stderr: expect.stringMatching(/cancelled/i) })
    const files = (state: object) => Object.entries(state).filter(([, hash]) => hash !== 'folder')
    expect(files(snapshot(at('vault')))).toEqual(files(before))
  })

  test('a closed pipe is no failure', async () => {
    const child = await blockedCat()
    child.stdout.destroy()
    expect(await finished(child)).toMatchObject({ status: 0, stderr: '' })
  })
})

test('threads start only when there is work for them', async () => {
  const counter = at(save('threads.cjs', "process.on('worker', () => console.error('a thread started'))"))
  function startsThread(line: string) {
    const result = spawnSync(
      process.execPath,
      ['--require', counter, builtCommand(), ...line.split(' ')],
      SPAWN,
    )
    expect(result.status).toBe(0)
    return String(result.stderr).includes('a thread started')
  }
  await owner.json('init threads --policy policy.json')
  save('byte', 'x')
  const small = ['add threads byte --label Staff', 'ls threads', 'extract threads --out one-byte']
  expect(small.filter(startsThread)).toEqual([])
  truncateSync(at(save('packs', '')), 4 * MAX_PLAINTEXT)
  const large = ['add threads packs --label Staff', 'extract threads --out four-packs']
  expect(large.filter(startsThread)).toEqual(large)
})

test('with no bundled Node, the launcher says which Node it needs', () => {
  copyFileSync(builtCommand(), at('keygrove.cjs'))
  const result = spawnSync(process.execPath, [...AS_OLD_NODE, at('keygrove.cjs'), 'help'], {
    env: { ...SPAWN.env, NODE_PATH: '' },
  })
  expect([result.status, String(result.stderr)]).toEqual([1, expect.stringMatching(/needs Node 22/)])
})

test.skipIf(!existsSync('/dev/full'))('output that cannot be written is a failure', () => {
  const full = openSync('/dev/full', 'w')
  const args = [builtCommand(), 'cat', 'vault', 'large']
  const result = spawnSync(process.execPath, args, { ...SPAWN, stdio: ['ignore', full, 'pipe'] })
  closeSync(full)
  expect([result.status, String(result.stderr)]).toEqual([1, expect.stringMatching(/disk is full/)])
})

describe.skipIf(!String(spawnSync('script', ['--version']).stdout).includes('util-linux'))(
  'on a terminal',
  () => {
    function terminal(...args: string[]) {
      const line = `exec ${[process.execPath, builtCommand(), ...args].map(argument).join(' ')}`
      const env = { ...SPAWN.env, KEYGROVE_PASSPHRASE_FILE: '', TERM: 'xterm', SHELL: '/bin/sh' }
      const child = spawn('script', ['--quiet', '--return', '--command', line, '/dev/null'], {
        ...SPAWN,
        env,
      })
      let unread = ''
      child.stdout.on('data', (chunk) => (unread += chunk))
      async function answer(question: string, keys: string) {
        await vi.waitFor(() => expect(unread).toContain(question), WAIT)
        unread = ''
        child.stdin.write(keys)
      }
      return { answer, result: finished(child) }
    }

    test('the passphrase is hidden and may be tried again, and progress is drawn', async () => {
      const { answer, result } = terminal('extract', 'vault', '--out', 'plain')
      await answer('App passphrase:', 'mistyped\r')
      await answer('App passphrase:', `${PASSPHRASE}\r`)
      const { status, stdout } = await result
      expect([status, stdout]).toEqual([0, expect.stringMatching(/\rExtracting.*%[^]*1 file \(8\.0 MB\)/)])
      expect(stdout).not.toMatch(/mistyped|battery/)
    })

    test('Ctrl-C at a prompt cancels', async () => {
      const { answer, result } = terminal('rm', 'vault', 'large')
      await answer('App passphrase:', '\x03')
      expect(await result).toMatchObject({ status: 1, stdout: expect.stringContaining('Cancelled.') })
      expect(await paths(owner)).toEqual(['large'])
    })

    test('restore asks about the users, and no means no', async () => {
      const { generation } = await owner.json('status vault')
      const { answer, result } = terminal(
        'restore',
        'vault',
        '--passphrase-file',
        owner.options.passphraseFile!,
      )
      await answer('[y/N]', 'n\r')
      expect(await result).toMatchObject({ status: 1, stdout: expect.stringContaining('chair, payroll') })
      expect(await owner.json('status vault')).toMatchObject({ generation })
    })
  },
)

test('a progress line gives share, speed and time left, and never wraps', () => {
  const progress = { phase: 'encrypt', unit: 'bytes', done: 250e6, total: 1e9 } as const
  expect(progressLine(progress, 50e6, 80)).toBe(
    'Encrypting [####------------]  25%  250 MB of 1.0 GB  50.0 MB/s  15 s left',
  )
  expect(progressLine(progress, 50e6, 30).length).toBeLessThan(30)
})
