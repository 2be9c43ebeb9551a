/** What needs no keyring: help, bad usage, templates and plans. */
import { readFileSync } from 'node:fs'
import type { Command } from 'commander'
import { expect, test } from 'vitest'
import { createProgram } from '../../../app/cli/usage/program.ts'
import manifest from '../../../package.json' with { type: 'json' }
import { workspace } from './support.ts'

const { save, anyone } = workspace()

function leaves(parent: Command, prefix = ''): [string, Command][] {
  return parent.commands.flatMap((each): [string, Command][] =>
    each.commands.length > 0 ? leaves(each, `${each.name()} `) : [[prefix + each.name(), each]],
  )
}

test('every command has an example, and stands in the manual with every flag', () => {
  const manual = readFileSync(new URL('../../../docs/cli.md', import.meta.url), 'utf8')
  for (const [name, command] of leaves(createProgram())) {
    let help = ''
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp()
    expect(help).toContain(`Examples:\n  keygrove ${name}`)
    expect(manual).toContain(`\`${name}`)
    for (const { long } of command.options) expect(manual).toContain(long)
  }
})

test('help and the version go to standard output', async () => {
  expect(await anyone.run('--version')).toMatchObject({ status: 0, stdout: `${manifest.version}\n` })
  expect(await anyone.run('help')).toMatchObject({ status: 0, stdout: expect.stringContaining('Exit codes') })
  expect((await anyone.run('help user add')).stdout).toMatch(/^Usage: keygrove user add/)
})

test.each([
  ['extrct vault', /Unknown command 'extrct'; did you mean extract\?/],
  ['bundle', /A command is missing; see "keygrove bundle --help"/],
  ['relabel vault files', /--label.*not specified; see "keygrove relabel --help"/],
  ['mv vault file', /Missing required argument 'to'; see "keygrove mv --help"/],
  ['add vault files --label A --label B', /only once/],
  ['cat vault file --offset -1', /whole number/],
  ['plan policy.json --strategy best', /tree, shallow, chain, all-keys/],
  ['template department', /did you mean "departments"\?/],
  ['verify vault --drop-lost', /add --repair/],
  ['ls vault --passphrase=hunter2', /^Unknown option '--passphrase'/],
])('"%s" is bad usage', async (line, message) => {
  const { status, stdout, stderr } = await anyone.run(line)
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(message)])
  expect(stderr).not.toContain('hunter2')
})

test('a template is planned as a table, as JSON and as a drawing', async () => {
  save('intervals.json', (await anyone.run('template intervals --periods 5')).stdout)
  expect((await anyone.run('plan intervals.json')).stdout).toMatch(/^\* tree +22 +3 +4 +0$/m)
  expect(await anyone.json('plan intervals.json --strategy chain')).toMatchObject({
    width: 5,
    leaves: 5,
    totalSecrets: 35,
    parents: { '1-5': null },
    secrets: { 3: ['3'] },
  })
  expect((await anyone.run('plan intervals.json --format dot')).stdout).toMatch(/^digraph policy/)
})
