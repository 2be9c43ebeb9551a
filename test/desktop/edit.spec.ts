/** Edit in place: what another program saves must reach the vault, whatever happens meanwhile. */
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { strFromU8, unzipSync } from 'fflate'
import { writeTree } from '../support/tree.ts'
import { filesScreen } from './harness/files.ts'
import { expect, seedReader, test, withVault } from './harness/index.ts'
import { writer } from './harness/writer.ts'

const LEDGER = 'Finance/Ledger.csv'

const stored = (office, path = LEDGER) =>
  withVault(office, async (vault) => Buffer.concat(await Array.fromAsync(vault.read(path))))
const expectStored = (office, text: string, path = LEDGER) =>
  expect(async () => expect(String(await stored(office, path))).toBe(text)).toPass({ timeout: 20_000 })

/** As Word does: the old file steps aside, and a temporary one takes its name. */
function saveByRenaming(file: string, text: string) {
  const [old, fresh] = ['~WRL0001.tmp', '~WRD0002.tmp'].map((name) => join(dirname(file), name))
  writeFileSync(fresh, text)
  renameSync(file, old)
  renameSync(fresh, file)
}

async function start(launch, office, profile = office.profile) {
  const app = await launch({ profile, env: { TMPDIR: writeTree(join(office.dir, 'tmp'), { '.keep': '' }) } })
  await enter(app, office)
  const nextLaunch = await app.captureLaunches()
  const open = async (path = LEDGER) => (await app.call('files.openWith', { path }), nextLaunch())
  return { app, open, files: filesScreen(app) }
}

async function enter(app, office) {
  await app.unlock()
  await app.openVault(office.vault)
}

test('LibreOffice saves twice, and the vault has each version under the same label', async ({
  launch,
  office,
  dir,
}) => {
  const { append, convert } = await writer(dir)
  await convert(join(writeTree(dir, { 'Lease.txt': 'Draft' }), 'Lease.txt'), 'docx', dir)
  await withVault(office, (vault) => vault.add([join(dir, 'Lease.docx')], { label: 'Board', to: 'Staff' }))
  const { app, open, files } = await start(launch, office)
  const copy = await open('Staff/Lease.docx')
  const text = async () => strFromU8(unzipSync(await stored(office, 'Staff/Lease.docx'))['word/document.xml'])
  for (const words of ['agreed', 'signed']) {
    await append(copy, words)
    await expect.poll(text).toContain(words)
  }
  await expect(files.messages).toContainText('“Lease.docx” saved to the vault as Board')
  await app.menu('lock')
  await expect.poll(() => readdirSync(dirname(copy))).toEqual([])
  await enter(app, office)
  expect([await app.call('files.kept'), await app.call('history.list', {})]).toMatchObject([[], [{}, {}]])
})

test('a save outlasts a lock, quitting and a crash, and follows its file', async ({ launch, office }) => {
  let { app, open } = await start(launch, office)
  let copy = await open()
  await app.call('files.relabel', { paths: [LEDGER], label: 'Board', keepNarrower: false })
  saveByRenaming(copy, 'first')
  await expectStored(office, 'first')
  expect(await app.call('files.stat', { path: LEDGER })).toMatchObject({ label: 'Board' })

  writeFileSync(copy, 'just before the lock')
  await app.menu('lock')
  await expectStored(office, 'just before the lock')
  await expect.poll(() => readdirSync(dirname(copy))).toEqual([])
  writeFileSync(copy, 'while locked')
  await enter(app, office)
  await expectStored(office, 'while locked')

  writeFileSync(copy, 'just before quitting')
  await app.close()
  expect([String(await stored(office)), existsSync(copy)]).toEqual(['just before quitting', false])

  ;({ app, open } = await start(launch, office))
  copy = await open()
  await app.crash()
  writeFileSync(copy, 'after the crash')
  ;({ app } = await start(launch, office))
  await expectStored(office, 'after the crash')
  await expect.poll(() => app.call('files.kept')).toEqual([])
  expect(await app.readable()).toHaveLength(10)
})

test('an edit waits, sealed, for an unplugged vault, and a file saved beside it is offered', async ({
  launch,
  office,
}) => {
  const { app, open, files } = await start(launch, office)
  const copy = await open()
  renameSync(office.vault, `${office.vault}-unplugged`)
  writeFileSync(copy, 'while unplugged')
  await expect(app.page.getByText('“Ledger.csv” was saved in another app')).toBeVisible()
  writeFileSync(join(dirname(copy), 'Ledger 2.csv'), 'saved as')
  await app.menu('lock')
  await expect.poll(() => readdirSync(dirname(copy))).toEqual([])
  expect(existsSync(office.vault)).toBe(false)

  renameSync(`${office.vault}-unplugged`, office.vault)
  await enter(app, office)
  await expectStored(office, 'while unplugged')
  await expect(app.page.getByText('“Ledger 2.csv” was saved in another app')).toBeVisible()
  await app.expectAccessible('edit-notice')
  await app.press('Review…')
  await app.expectAccessible('edit-kept')
  await files.press('Add to vault…')
  await expect(files.dialog.getByRole('button', { name: /Label$/ })).toHaveText('Finance')
  await files.press('Encrypt and add')
  await expectStored(office, 'saved as', 'Finance/Ledger 2.csv')
  await expect(app.page.getByRole('button', { name: 'Review…' })).toBeHidden()
})

test('what a reader saves is kept too, and can be saved elsewhere', async ({ launch, office, dir }) => {
  const { app, open, files } = await start(launch, office, (await seedReader(office, 'auditor')).profile)
  writeFileSync(join(dirname(await open()), 'Queries.csv'), 'my queries')
  await app.press('Review…')
  await app.answerDialog(join(dir, 'Queries.csv'))
  await files.press('Save a copy…')
  await expect(files.messages).toContainText('not encrypted')
  expect(readFileSync(join(dir, 'Queries.csv'), 'utf8')).toBe('my queries')
  await files.press('Discard…')
  await files.press('Discard')
  await expect.poll(() => app.call('files.kept')).toEqual([])
})

test('a shutdown wipes opened copies at once, and a file that stays is shown while locked', async ({
  launch,
  office,
}) => {
  const { app, open } = await start(launch, office)
  let copy = await open()
  const isThere = await app.electron.evaluate(({ BrowserWindow }, path) => {
    BrowserWindow.getAllWindows()[0].emit('session-end')
    return process.mainModule.require('fs').existsSync(path)
  }, copy)
  expect(isThere).toBe(false)

  copy = await open()
  await app.electron.evaluate((_, path) => {
    const fs = process.mainModule.require('original-fs')
    const { rmSync } = fs
    fs.rmSync = (file, options) => {
      if (file === path) throw Object.assign(new Error('held'), { code: 'EBUSY' })
      rmSync(file, options)
    }
  }, copy)
  await app.menu('lock')
  await expect(app.page.getByText(`A decrypted file stayed in ${dirname(copy)}`)).toBeVisible()
  await app.expectAccessible('locked-left-behind')
  const said = app.electron.waitForEvent('console', (message) =>
    message.text().includes('Message box: A decrypted file stayed'),
  )
  await app.electron.evaluate(({ app }) => app.quit())
  await said
})
