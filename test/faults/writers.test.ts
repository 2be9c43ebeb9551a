import { spawnSync } from 'node:child_process'
import { cpSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { builtCommand, commandEnv, makeProfile, type Profile, runCli } from '../support/cli.ts'
import { makeOffice, openProfile, pathsIn, temporaryFolder, writeTree } from '../support/office.ts'
import { NO_LINKS } from '../support/system.ts'
import { MEMORY } from './support/image.ts'

/** One owner with two profiles, the second recovered from the phrase. */
async function twoProfiles() {
  const dir = temporaryFolder(MEMORY)
  const [first, second] = [await makeProfile(join(dir, 'owner')), await makeProfile(join(dir, 'second'))]
  const office = await makeOffice({ dir })
  const { session } = await openProfile(second.profile)
  await session.recover(office.path, office.recoveryPhrase)
  await (await session.open(office.path)).confirmNewest()
  function addArgs(name: string, path = office.path) {
    const source = writeTree(join(dir, 'source', name), { 'file.txt': name })
    return ['--json', 'add', path, source, '--label', 'Staff']
  }
  return { ...office, first, second, addArgs }
}

test('while one process writes, another is refused, whatever its profile and its way to the vault', async () => {
  const { dir, path, vault, first, second, addArgs } = await twoProfiles()
  const otherWay = NO_LINKS ? path : join(dir, 'link')
  if (!NO_LINKS) symlinkSync(path, otherWay)
  cpSync(path, join(dir, 'copy'), { recursive: true })
  const answers: unknown[] = []
  function intrude(profile: Profile, at: string) {
    const env = commandEnv({ ...profile, env: { TMPDIR: dir } })
    const { status, stdout } = spawnSync(process.execPath, [builtCommand(), ...addArgs('second', at)], {
      env,
    })
    answers.push([status, JSON.parse(`${stdout}`).error?.code])
  }
  await vault.add(
    [writeTree(join(dir, 'first'), { 'file.txt': 'first' })],
    { label: 'Staff' },
    {
      onProgress({ phase }) {
        if (phase !== 'commit') return
        intrude(first, path)
        intrude(first, join(dir, 'copy'))
        intrude(second, otherWay)
      },
    },
  )
  expect(answers).toEqual(Array.from({ length: 3 }, () => [1, 'busy']))
  expect(await pathsIn(vault)).toEqual(['first/file.txt'])
  expect((await runCli(addArgs('second'), second)).status).toBe(0)
  expect(await pathsIn(vault)).toEqual(['first/file.txt', 'second/file.txt'])
  expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
})

test('of processes that start together, each is either stored or told to wait', async () => {
  const { vault, first, second, addArgs } = await twoProfiles()
  const stored: string[] = []
  await Promise.all(
    [first, second, first, second].map(async (profile, at) => {
      const { status, json } = await runCli(addArgs(`writer${at}`), profile)
      if (status === 0) stored.push(`writer${at}/file.txt`)
      else expect(json.error.code).toBe('busy')
    }),
  )
  expect(stored).not.toEqual([])
  expect(await pathsIn(vault)).toEqual(stored.sort())
  expect(await vault.verify()).toMatchObject({ ok: true, problems: [] })
})

test('a second task of one session is refused, and does not disturb the first', async () => {
  const { add, vault } = await makeOffice({ dir: temporaryFolder(MEMORY) })
  const outcomes = await Promise.allSettled([add('a', 'Staff', { f: 'a' }), add('b', 'Staff', { f: 'b' })])
  expect(outcomes).toMatchObject([{ status: 'fulfilled' }, { reason: { code: 'busy' } }])
  expect(await pathsIn(vault)).toEqual(['a/f'])
})
