import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { beforeAll, expect, test } from 'vitest'
import { runJson } from '../../support/cli.ts'
import { fillVault, paths, snapshot, workspace } from './support.ts'

const { at, save, anyone, person } = workspace()
const owner = await person('owner')
const auditor = await person('auditor')
let vaultId: string

beforeAll(async () => {
  const created = await fillVault(owner)
  expect(created.recoveryPhrase.split(' ')).toHaveLength(24)
  vaultId = created.vaultId

  const bundle = await owner.json('bundle export vault --user auditor --out auditor.kgbundle')
  expect(bundle.secrets).toBe(1)
  save('words.txt', `${bundle.passphrase.toUpperCase()}\r\n`)
  save(
    'mailed.txt',
    Buffer.from(`\ufeffHello,\r\n${readFileSync(at('auditor.kgbundle'), 'utf8')}`, 'utf16le'),
  )
  cpSync(at('vault'), at('copy'), { recursive: true })
  const imported = await auditor.json('bundle import mailed.txt --bundle-passphrase-file words.txt')
  expect(imported).toMatchObject({ vaultId, user: 'auditor' })
})

test('a recipient extracts exactly the files at or below their label, byte for byte', async () => {
  const before = snapshot(at('copy'))
  const allowed = Object.entries(snapshot(at('files'))).filter(([path]) => /^(Finance|Staff)/.test(path))
  const files = allowed.filter(([, state]) => state !== 'folder').map(([path]) => path)

  expect((await paths(auditor, 'copy')).toSorted()).toEqual(files.toSorted())
  expect(await auditor.json('extract copy --out plain')).toMatchObject({
    extracted: files.length,
    skipped: [],
    renamed: [],
  })
  expect(snapshot(at('plain'))).toEqual(Object.fromEntries(allowed))
  expect(snapshot(at('copy'))).toEqual(before)
})

test('extracting again skips and names what exists, unless told to overwrite', async () => {
  mkdirSync(at('again/Staff'), { recursive: true })
  save('again/Staff/Handbook.md', 'mine')
  const again = await auditor.run('extract copy Staff --out again')
  expect([again.status, again.stderr]).toEqual([5, expect.stringContaining('Handbook.md')])
  expect(readFileSync(at('again/Staff/Handbook.md'), 'utf8')).toBe('mine')
  await auditor.json('extract copy Staff --out again --overwrite')
  expect(snapshot(at('again/Staff'))).toEqual(snapshot(at('files/Staff')))
})

test('cat prints any range of a binary file', async () => {
  const original = readFileSync(at('files/Staff/Door chime.wav'))
  const cat = async (flags: string) => (await auditor.run(`cat copy${flags}`, 'Staff/Door chime.wav')).bytes
  expect((await cat('')).equals(original)).toBe(true)
  expect(await cat(' --offset 70000 --length 99')).toEqual(original.subarray(70_000, 70_099))
  expect(await cat(' --offset 99999999')).toHaveLength(0)
})

test('a file that is closed to a recipient is answered like one that does not exist', async () => {
  const answer = async (path: string) => {
    const { status, stdout, stderr } = await auditor.run(`cat copy ${path}`)
    return { status, stdout, stderr: stderr.replace(path, 'PATH') }
  }
  const closed = await answer('Board/Strategy.pdf')
  expect(closed).toEqual(await answer('Board/Nothing.pdf'))
  expect(closed).toMatchObject({ status: 3, stdout: '' })
})

test('status tells the roles apart, and a recipient cannot write', async () => {
  expect(await owner.json('status vault')).toMatchObject({
    role: 'owner',
    vaultId,
    renew: [],
    exposedBytes: 0,
  })
  const { stdout } = await auditor.run('status copy')
  expect(stdout).toMatch(/reader \(auditor\)/)
  expect(stdout).not.toMatch(/Board|People|chair/)
  expect((await auditor.run('rm copy Staff')).status).toBe(3)
})

test('anyone verifies a vault without a keyring, and none is created', async () => {
  const options = { ...anyone.options, profile: at('nobody') }
  expect(await runJson(['verify', 'copy', '--vault-id', vaultId], options)).toMatchObject({
    ok: true,
    vaultId,
  })
  expect(existsSync(at('nobody'))).toBe(false)
  expect((await anyone.run(`verify copy --vault-id ${'0'.repeat(64)}`)).status).toBe(4)
})

test('the access report comes as text, JSON and CSV', async () => {
  expect((await owner.run('access vault')).stdout).toMatch(/^Finance .* chair, payroll, auditor$/m)
  expect((await owner.json('access vault --user Reception')).files).toHaveLength(3)
  expect((await owner.run('access vault --file Board/Strategy.pdf --csv')).stdout).toBe(
    '\ufefffile,label,readers\r\nBoard/Strategy.pdf,Board,chair\r\n',
  )
})

test.skipIf(process.platform === 'win32')('links are named, and control characters escaped', async () => {
  const name = 'a\u001b[2J\n\u009b.txt'
  mkdirSync(at('odd'))
  save(`odd/${name}`, 'x')
  symlinkSync('nowhere', at('odd/link\u001b[31m'))

  const added = await owner.run('add vault odd --label Board')
  expect([added.status, added.stderr]).toEqual([5, expect.stringContaining('link\\u001b[31m')])
  expect((await owner.run('ls vault odd')).stdout).toContain('odd/a\\u001b[2J\\n\\u009b.txt\n')
  const listed = await owner.run('ls vault odd --json')
  expect(listed.stdout).not.toContain('\u009b')
  expect(listed.json.files).toEqual([
    { path: `odd/${name}`, label: 'Board', size: 1, mtime: expect.stringMatching(/^\d{4}-.*Z$/) },
  ])
})
