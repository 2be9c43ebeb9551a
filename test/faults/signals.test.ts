/** Real signals to the built command, with its worker threads, at chosen moments of a write. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { PASSPHRASE, runCli, type RunResult } from '../support/cli.ts'
import { temporaryFolder } from '../support/office.ts'
import { isTemporary, MEMORY, readImage } from './support/image.ts'
import { OPERATIONS } from './support/operations.ts'
import { fsRecorder } from './support/recorder.ts'
import { tally } from './support/tally.ts'
import { Trials } from './support/trials.ts'
import type { World } from './support/world.ts'

const count = tally('Signals to the built command')

const COMMANDS = {
  update: (world: World) => ['add', world.path, world.beside('staff'), '--label', 'Staff'],
  revoke: (world: World) => ['user', 'remove', world.path, 'intern'],
  'backup again': (world: World) => ['backup', world.path, '--out', world.copy],
}
const NAMES = Object.keys(COMMANDS) as (keyof typeof COMMANDS)[]

const FIRST_WRITE = '^writev?Sync'
const FIRST_ROOT = '^renameSync .*\\.a$'
/** Each with whether the change stands if the process dies just before it. */
const MOMENTS = [
  [FIRST_WRITE, false],
  ['^renameSync .*/objects/', false],
  [FIRST_ROOT, false],
  ['^renameSync .*\\.b$', true],
  ['^unlinkSync .*/objects/', true],
  ['^unlinkSync .*\\.b$', true],
] as const

async function signaller(name: keyof typeof COMMANDS, signal: NodeJS.Signals) {
  const trials = await Trials.of(OPERATIONS[name], fsRecorder, temporaryFolder(MEMORY))
  const preload = JSON.stringify(join(import.meta.dirname, 'support', 'signal-at.cjs'))
  return async (moment: string) => {
    let result!: RunResult
    let temporary: string[] = []
    const stands = await trials.after(async (world) => {
      const passphraseFile = world.beside('passphrase')
      writeFileSync(passphraseFile, PASSPHRASE)
      const env = { NODE_OPTIONS: `--require ${preload}`, SIGNAL_AT: moment, SIGNAL_NAME: signal }
      result = await runCli(COMMANDS[name](world), { profile: world.profile, passphraseFile, env })
      temporary = [...readImage(world.top).keys()].filter(isTemporary)
    })
    count({ [signal]: 1 })
    return { ...result, stands, temporary }
  }
}

describe.skipIf(process.platform === 'win32')('the built command', () => {
  test.each(NAMES)('%s survives SIGKILL, and its lock dies with it', async (name) => {
    const killAt = await signaller(name, 'SIGKILL')
    for (const [moment, stands] of MOMENTS) {
      expect(await killAt(moment), moment).toMatchObject({ signal: 'SIGKILL', stands })
    }
  })

  test.each(NAMES)('%s stops cleanly on Ctrl-C, or ends a commit that has begun', async (name) => {
    const interruptAt = await signaller(name, 'SIGINT')
    const early = await interruptAt(FIRST_WRITE)
    // A backup this small is one job, which runs to its end.
    if (name !== 'backup again') {
      expect(early).toMatchObject({ status: 1, stderr: expect.stringMatching(/cancelled/i), stands: false })
    }
    expect(early.temporary).toEqual([])
    const late = await interruptAt(FIRST_ROOT)
    expect(late).toMatchObject({ signal: null, stands: true, temporary: [] })
    if (late.status !== 0) expect(late.stderr).toMatch(/change is saved/)
  })
})
