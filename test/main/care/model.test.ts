import { execFileSync } from 'node:child_process'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { joinFiles } from '../../../main/care/join/files.ts'
import { joinPolicy, orderOf } from '../../../main/care/join/policy.ts'
import { hasTools, lacks } from '../../faults/support/tools.ts'
import { temporaryFolder } from '../../support/office.ts'
import { forkAndJoin } from './model/fork.ts'

vi.mock('../../../main/care/join/files.ts', { spy: true })
vi.mock('../../../main/care/join/policy.ts', { spy: true })
afterEach(() => void [joinFiles, joinPolicy].map((each) => vi.mocked(each).mockReset()))

/** For a longer search: FORKS=500 FORK_CHANGES=12. */
const SEEDS = [...Array(Number(process.env.FORKS ?? 16)).keys()]
const CHANGES = Number(process.env.FORK_CHANGES ?? 7)

test.each(SEEDS)('fork %i is joined with nothing lost or leaked', async (seed) => {
  expect(await forkAndJoin(seed, CHANGES)).toBeGreaterThan(0)
})

async function joinAll() {
  for (const seed of SEEDS) await forkAndJoin(seed, CHANGES)
}

test("the model fails if one branch's files simply win", async () => {
  vi.mocked(joinFiles).mockImplementation(({ sides }) => sides[0].entries)
  await expect(joinAll()).rejects.toThrow(/^"[^"]+" is lost|^a user reads "/)
})

test("the model fails if one branch's policy simply wins", async () => {
  vi.mocked(joinPolicy).mockImplementation(([{ state }], _, prf) => orderOf(state.labels, state.users, prf))
  await expect(joinAll()).rejects.toThrow(/^a (user reads|removed user|new user)/)
})

describe.skipIf(lacks('unison', hasTools('unison')))('through unison', () => {
  function unison(one: string, other: string) {
    const env = { ...process.env, UNISON: temporaryFolder() }
    const sync = () =>
      void execFileSync('unison', [one, other, '-batch', '-silent', '-fastcheck=false'], {
        env,
        stdio: 'pipe',
      })
    sync()
    return sync
  }
  test.each([1001, 1002, 1003, 1004])('fork %i is joined with nothing lost or leaked', async (seed) => {
    expect(await forkAndJoin(seed, CHANGES, unison)).toBeGreaterThan(0)
  })
})
