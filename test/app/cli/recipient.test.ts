/** The page, renewals and replies in the command: each test goes on from where the last one ended. */
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { builtPage } from '../../support/cli.ts'
import { fillVault, paths, workspace } from './support.ts'

const { at, save, person, anyone } = workspace()
const [owner, auditor] = [await person('owner'), await person('auditor')]
await fillVault(owner, ['Finance'])
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex')

test('a stick, a zip and `page` have the same page, and a note comes with a warning', async () => {
  const { json, stderr } = await owner.run(
    'share vault --user auditor --out stick --json --note',
    'Sign page 2.',
  )
  expect([stderr, readFileSync(at('stick/README.txt'), 'utf8')]).toEqual([
    expect.stringContaining('not encrypted'),
    expect.stringContaining('Sign page 2.'),
  ])
  await auditor.json(
    `bundle import stick/auditor.kgbundle --bundle-passphrase-file ${save('words', json.passphrases.auditor)}`,
  )
  expect((await owner.json('share vault --user auditor --zip files.zip')).passphrases).toEqual(
    json.passphrases,
  )
  const { sha256 } = await anyone.json('page --out page.html')
  const pages = [builtPage(), at('page.html'), at('stick/Open files.html')].map((file) => readFileSync(file))
  expect([...pages, unzipSync(readFileSync(at('files.zip')))['Open files.html']].map(digest)).toEqual(
    Array(4).fill(sha256),
  )
  expect((await anyone.run('page --out policy.json')).status).toBe(2)
})

test('a posted renewal needs nothing of the reader', async () => {
  await owner.json('user remove vault payroll')
  expect(await paths(auditor)).toEqual([])
  expect(await owner.json('bundle post vault')).toMatchObject({ posted: ['auditor'], byHand: [] })
  expect(await paths(auditor)).toEqual(await paths(owner))
})

test('a reply is shown and accepted once', async () => {
  expect(
    (await auditor.json(`reply vault ${save('form.txt', 'signed')} --out stick/form.kgreply`)).files,
  ).toEqual([{ path: 'form.txt', size: 6 }])
  expect(await owner.json('inbox show vault stick/form.kgreply')).toMatchObject({
    from: 'auditor',
    files: [{ path: 'form.txt' }],
  })
  const accept = 'inbox accept vault stick/form.kgreply --label Finance --to in'
  expect(await owner.json(accept)).toMatchObject({ from: 'auditor', added: 1 })
  expect((await auditor.run('cat vault in/form.txt')).stdout).toBe('signed')
  expect(await owner.run(accept)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nothing was added'),
  })
})
