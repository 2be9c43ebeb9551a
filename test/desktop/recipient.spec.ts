import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { unzipSync } from 'fflate'
import { writeTree } from '../support/tree.ts'
import { filesScreen } from './harness/files.ts'
import {
  expect,
  PASSPHRASE,
  seedReader,
  test,
  typeBundleWords,
  withSession,
  withVault,
} from './harness/index.ts'

test('a recipient types only the seven words, replies, and then chooses to be remembered', async ({
  launch,
  office,
  dir,
}) => {
  const stick = join(dir, 'stick')
  const [bundle] = (await withVault(office, (vault) => vault.share(['auditor'], stick))).bundles
  const app = await launch()
  const { page } = app
  await app.expectAccessible('welcome')
  await app.answerDialog(bundle.file)
  await app.press('I was given a bundle (a .kgbundle file) and seven words…')
  await typeBundleWords(app, bundle.passphrase)
  await expect(page.getByText('Reading as auditor')).toBeVisible()
  await app.expectAccessible('guest')
  expect(existsSync(join(app.profile, 'keyring.sqlite'))).toBe(false)
  await app.press('Lock')
  await typeBundleWords(app, bundle.passphrase)
  await expect(page.getByRole('row', { name: /Finance/ })).toBeVisible()
  await expect(page.getByRole('dialog')).toBeHidden()

  await app.drop(join(writeTree(join(dir, 'desk'), { 'signed.txt': 'I agree' }), 'signed.txt'))
  await expect(page.getByRole('list', { name: 'Files to send' })).toHaveText('signed.txt')
  await app.expectAccessible('reply')
  await app.answerDialog(join(stick, 'signed'))
  await app.press('Save the reply')
  await expect(page.getByText('Your reply with 1 file is saved')).toBeVisible()
  expect(await withVault(office, (vault) => vault.showReply(join(stick, 'signed.kgreply')))).toMatchObject({
    from: 'auditor',
  })

  await app.menu('new-vault')
  await page.getByLabel('App passphrase', { exact: true }).fill(PASSPHRASE)
  await page.getByLabel('Type it again').fill(PASSPHRASE)
  await app.expectAccessible('remember')
  await app.press('Remember me')
  await expect(page.getByRole('dialog', { name: /vault/i })).toBeVisible()
  await page.keyboard.press('Escape')
  await app.press('Lock')
  await app.unlock()
  await expect(page.getByRole('row', { name: /Finance/ })).toBeVisible()
  await expect(page.getByText('Nothing is stored')).toBeHidden()
})

test('the owner notices a reply on a stick, takes another by drop, and is told of one that no longer counts', async ({
  launch,
  office,
  dir,
}) => {
  const [stick, away] = [join(dir, 'stick'), join(dir, 'away')]
  await withVault(office, (vault) => vault.share(['auditor'], stick))
  const desk = writeTree(join(dir, 'desk'), {
    'signed.txt': 'I agree',
    'mailed.txt': 'by mail',
    'late.txt': 'late',
  })
  await withSession((await seedReader(office, 'auditor')).profile, async (session) => {
    const vault = await session.open(office.vault)
    await vault.reply([join(desk, 'signed.txt')], stick)
    for (const name of ['mailed', 'late'])
      await vault.reply([join(desk, `${name}.txt`)], join(desk, `${name}.kgreply`))
  })
  renameSync(stick, join(writeTree(away, {}), 'elsewhere'))
  const app = await launch(office)
  const { page } = app
  await app.unlock()
  await app.openVault(office.vault)
  async function accept(label) {
    await filesScreen(app).pickLabel(label)
    await app.expectAccessible('reply-accept')
    await app.press('Accept')
    await expect(page.getByRole('dialog')).toBeHidden()
  }

  renameSync(join(away, 'elsewhere'), stick)
  await expect(page.getByText('auditor has sent back 1 file.')).toBeVisible()
  await app.expectAccessible('reply-noticed')
  await app.press('Look at it…')
  await expect(page.getByRole('list', { name: 'Files in the reply' })).toContainText('signed.txt')
  await accept('Finance')
  await expect(page.getByText('has sent back')).toBeHidden()
  await app.drop(join(desk, 'mailed.kgreply'))
  await accept('Board')
  expect(await app.call('files.stat', { path: 'Replies/auditor/mailed.txt' })).toMatchObject({
    label: 'Board',
  })
  await app.drop(join(desk, 'mailed.kgreply'))
  await expect(page.getByText('You accepted this reply on')).toBeVisible()
  await app.press('Cancel')

  renameSync(join(desk, 'late.kgreply'), join(stick, 'late.kgreply'))
  await withVault(office, (vault) => vault.changePolicy({ kind: 'reset-user', name: 'auditor' }))
  await expect(page.getByText('a bundle that no longer counts')).toHaveCount(1)
  await app.call('copies.updateAll')
  expect(readdirSync(stick).filter((name) => name.endsWith('.kgreply'))).toHaveLength(2)
})

test('one click posts the renewals, and a zip goes out with a note and the page whose checksum the app shows', async ({
  launch,
  office,
  dir,
}) => {
  const reader = await launch(await seedReader(office, 'reception'))
  await reader.unlock()
  await reader.openVault(office.vault)
  await withVault(office, (vault) => vault.changePolicy({ kind: 'remove-user', name: 'auditor' }))
  await reader.refocus()
  await expect(reader.page.getByText('is out of date')).toBeVisible()

  const app = await launch(office)
  const { page } = app
  await app.unlock()
  await app.openVault(office.vault)
  await app.goTo('People')
  await app.expectAccessible('post')
  await app.press('Post renewals')
  await expect(page.getByText('Renewed for reception')).toBeVisible()
  await reader.refocus()
  await expect(reader.page.getByRole('row', { name: /Staff/ })).toBeVisible()
  await expect(reader.page.getByText('is out of date')).toBeHidden()

  await page.getByRole('row', { name: /payroll/ }).click()
  await app.press('Share to USB…')
  await page.getByText('As one zip file').click()
  await app.answerDialog(join(dir, 'files.zip'))
  await app.press('Save as…')
  await page.getByLabel('A note for them').fill('Sign page 2.')
  await app.expectAccessible('share-note')
  await app.press('Share')
  await app.press('Done')
  const files = unzipSync(readFileSync(join(dir, 'files.zip')))
  expect(Buffer.from(files['README.txt']).toString()).toContain('Sign page 2.')
  await app.goTo('Care')
  await expect(page.getByRole('region', { name: 'The reader’s page' })).toContainText(
    createHash('sha256').update(files['Open files.html']).digest('hex'),
  )
})
