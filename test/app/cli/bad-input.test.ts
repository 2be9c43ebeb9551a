import { cpSync, existsSync, rmSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { runCli } from '../../support/cli.ts'
import { damageLargestObject } from '../../support/objects.ts'
import { fillVault, paths, type Person, snapshot, workspace } from './support.ts'

const { at, save, anyone, person } = workspace()
const owner = await person('owner')
const stranger = await person('stranger')

beforeAll(async () => {
  await fillVault(owner, ['Staff'])
  await owner.json('init other --policy policy.json')
  save('words.txt', (await owner.json('bundle export other --user chair --out other.kgbundle')).passphrase)
  await stranger.json('bundle import other.kgbundle --bundle-passphrase-file words.txt')
  cpSync(at('vault'), at('damaged'), { recursive: true })
  damageLargestObject(at('damaged'))
  save('wrong.txt', 'not the passphrase\n')
  save('wrong-words.txt', 'zoo '.repeat(7))
  save('typo.txt', 'zoo zoo zooo zoo zoo zoo zoo')
  save('cut.kgbundle', '-----BEGIN KEYGROVE BUNDLE-----\nS0dCTgEA\n-----END KEYGROVE BUNDLE-----\n')
  save('cycle.json', '{"labels": [{"name": "A", "reads": ["B"]}, {"name": "B", "reads": ["A"]}]}')
  save('users.csv', 'name,labels\nclerk,Staff\ntemp,Finanse\n')
})

/** A keyring notes when it opened a vault, so only files outside the profiles are compared. */
const state = () => Object.entries(snapshot(at())).filter(([path]) => !/^(owner|stranger)\//.test(path))

test.each<[string, Person, string, number, RegExp]>([
  ['a wrong passphrase', owner, 'ls vault --passphrase-file wrong.txt', 3, /passphrase/],
  ['a bundle for another vault', stranger, 'ls vault', 3, /bundle/],
  ['no keyring', anyone, 'ls vault --passphrase-file wrong.txt', 3, /no keyring/],
  ['a folder that is no vault', owner, 'ls files', 2, /no Keygrove vault in files/],
  ['the folder above a vault', owner, 'ls .', 2, /did you mean vault\?/],
  ['a target that is not empty', owner, 'init files --policy policy.json', 2, /files is not an empty folder/],
  ['a cycle', owner, 'init new --policy cycle.json', 2, /cycle: "[AB]" reads "[AB]"/],
  ['a missing policy', owner, 'init new --policy none.json', 2, /none\.json does not exist/],
  ['an unknown label', owner, 'add vault files/Finance --label Finanse', 2, /"Finanse".*"Finance"/],
  ['an unknown label in a table', owner, 'user import vault users.csv', 2, /Row 3.*"Finance"/],
  ['an unknown user', owner, 'bundle export vault --user nobody --out x.kgbundle', 2, /"nobody"/],
  ['a damaged object', owner, 'cat damaged Staff/Handbook.md', 4, /damaged/],
  ['a file that is no bundle', stranger, 'bundle import policy.json', 2, /not a Keygrove bundle/],
  ['a bundle that lost characters', stranger, 'bundle import cut.kgbundle', 4, /damaged in transit/],
  ['a mistyped word', owner, 'bundle import other.kgbundle --bundle-passphrase-file typo.txt', 3, /Word 3/],
  [
    'wrong words',
    owner,
    'bundle import other.kgbundle --bundle-passphrase-file wrong-words.txt',
    3,
    /seven words/,
  ],
  ['no terminal to ask on', owner, 'passphrase', 2, /no terminal.*--new-passphrase-file/],
])('%s gets one sentence and its exit code, and changes nothing', async (_case, who, line, status, cause) => {
  const before = state()
  const result = await who.run(`--json ${line}`)
  expect([result.status, result.stderr]).toEqual([status, expect.stringMatching(cause)])
  expect(result.stderr).toMatch(/^[^\n]+[.?]\n$/)
  expect(result.json.error.message).toBe(result.stderr.trim())
  expect(state()).toEqual(before)
})

test('a refused first command leaves no keyring behind', async () => {
  const options = { ...owner.options, profile: at('fresh') }
  expect((await runCli(['init', 'files', '--policy', 'policy.json'], options)).status).toBe(2)
  expect(existsSync(at('fresh'))).toBe(false)
})

test('damage is named by file, extracts no wrong byte, and can be dropped', async () => {
  const verified = await owner.run('verify damaged --json')
  expect([verified.status, verified.json.ok]).toEqual([4, false])
  expect(verified.json.problems[0]).toMatchObject({
    severity: 'error',
    files: expect.arrayContaining(['Staff/Door chime.wav']),
  })
  expect((await anyone.run('verify damaged')).status).toBe(4)

  expect((await owner.run('extract damaged --out rescued')).status).toBe(4)
  expect(snapshot(at('files'))).toMatchObject(snapshot(at('rescued')))

  // With the vault itself gone, there is nothing to mend it from.
  rmSync(at('vault'), { recursive: true })
  expect((await owner.run('verify damaged --repair')).status).toBe(4)
  const repaired = await owner.json('verify damaged --repair --drop-lost --remove-strays')
  expect(repaired).toMatchObject({ ok: true, dropped: expect.arrayContaining(['Staff/Door chime.wav']) })
  expect(await paths(owner, 'damaged')).not.toContain('Staff/Door chime.wav')
})
