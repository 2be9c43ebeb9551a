/** What people type and save on other systems than the one that made the vault. */
import { existsSync, readdirSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { runCli } from '../../support/cli.ts'
import { writeTree } from '../../support/office.ts'
import { fillVault, paths, workspace } from './support.ts'

const { at, save, person } = workspace()
const owner = await person('owner')
beforeAll(() => fillVault(owner, []))

test('a path with other accents than are stored is found by every command', async () => {
  const stored = 'Café'.normalize('NFD')
  writeTree(at(stored), { ['menü'.normalize('NFD')]: 'soup' })
  await owner.json(`add vault ${stored} --label Staff`)
  expect((await owner.run('cat vault Café/menü')).stdout).toBe('soup')
  expect((await owner.json('ls vault Café')).files).toHaveLength(1)
  await owner.json('add vault policy.json --to Café')
  expect(await paths(owner)).toContain(`${stored}/policy.json`)
  expect(await owner.json('relabel vault Café/menü --label Board')).toMatchObject({ relabelled: 1 })
  await owner.json('mv vault Café/menü Café/menü')
  expect(await paths(owner)).toContain(`${stored}/menü`)
  await owner.json('rm vault Café')
  expect((await owner.json('history list vault Café')).versions).toHaveLength(2)
})

test('a new passphrase in Windows-1251 is refused, and one in Windows-1252 is the same in UTF-8', async () => {
  const init = (passphraseFile) =>
    runCli(['init', 'second', '--policy', 'policy.json'], {
      ...owner.options,
      profile: at('fresh'),
      passphraseFile,
    })
  for (const hex of ['efe0f0eeebfc20f1ebeee2ee', '6d7920e4e020eeed']) {
    save('cyrillic.txt', Buffer.from(hex, 'hex'))
    for (const result of [
      await init('cyrillic.txt'),
      await owner.run('passphrase --new-passphrase-file cyrillic.txt'),
    ])
      expect([result.status, result.stderr]).toEqual([2, expect.stringContaining('save it as UTF-8')])
  }
  expect(existsSync(at('fresh'))).toBe(false)
  expect((await init(save('western.txt', Buffer.from('Grüße à tous', 'latin1')))).status).toBe(0)
  const again = { ...owner.options, profile: at('fresh'), passphraseFile: save('utf8.txt', 'Grüße à tous') }
  expect((await runCli(['ls', 'second'], again)).status).toBe(0)
})

test('an extract with an old bundle that opens nothing is no success', async () => {
  const reception = await person('reception')
  await owner.json('add vault files/Staff --label Staff')
  save('words.txt', (await owner.json('bundle export vault --user reception --out old.kgbundle')).passphrase)
  await reception.json('bundle import old.kgbundle --bundle-passphrase-file words.txt')
  await owner.json('user reset vault reception')
  const result = await reception.run('extract vault --out nothing')
  expect([result.status, result.stderr, readdirSync(at('nothing'))]).toEqual([
    5,
    expect.stringContaining('bundle'),
    [],
  ])
})
