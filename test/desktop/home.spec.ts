import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { confirmPhrase, expect, shownPhrase, test, withSession } from './harness/index.ts'

const MARKUP = '<img src=x onerror=alert(1)>'

test('creating a vault: a template, and a phrase that is printed, outlives a lock and is confirmed', async ({
  launch,
  dir,
}) => {
  const profile = join(dir, 'profile')
  await withSession(profile, () => {})
  mkdirSync(join(dir, 'Taken'))
  writeFileSync(join(dir, 'Taken', 'notes.txt'), 'mine')
  const app = await launch({ profile })
  const { page } = app
  await app.unlock()
  await expect(page.getByRole('heading', { name: 'How would you like to start?' })).toBeVisible()
  await app.expectAccessible('home-first')

  await app.press(/^Create a vault/)
  await page.getByLabel('Name').fill('Taken')
  await app.answerDialog(dir)
  await app.press('Choose…')
  await page.getByText('Advanced').click()
  await app.press(/Key strategy/)
  await page.getByRole('option', { name: 'Chains' }).click()
  await app.press(/Key derivation/)
  await page.getByRole('option', { name: 'AES-256' }).click()
  await app.expectAccessible('create-place')
  await app.press('Next')
  await page.getByText('A firm with clients').click()
  await page.getByLabel('The label for all staff').fill('Client A')
  await app.expectAccessible('create-clients')
  await app.press('Create vault')
  await expect(page.getByRole('alert')).toContainText('"Client A" would appear twice')
  await page.getByText('Classification levels').click()
  await page.getByLabel('Levels, highest first').fill('High\nhigh')
  await app.press('Create vault')
  await expect(page.getByRole('alert')).toContainText('would appear twice')
  await expect(page.getByRole('alert')).toBeInViewport()
  await page.getByLabel('Levels, highest first').fill('High\n\n Low ')
  await app.expectAccessible('create-labels')
  await app.press('Create vault')
  await expect(page.getByRole('alert')).toContainText('is not an empty folder')
  await page.getByLabel('Name').fill(MARKUP)
  await app.press('Next')
  await app.press('Create vault')

  const words = await shownPhrase(app)
  const prints = await app.capturePrints()
  await app.press('Print')
  await expect.poll(prints).toEqual([expect.stringContaining(words.join(''))])
  await app.expectAccessible('create-phrase')
  await app.menu('lock')
  await app.unlock()
  expect(await shownPhrase(app)).toEqual(words)

  await app.press('I have saved it')
  await page.getByRole('dialog').getByRole('textbox').first().fill('wrongword')
  await app.press('Finish')
  await expect(page.getByText(/This is not word \d+/)).toHaveCount(3)
  await app.expectAccessible('create-confirm')
  await confirmPhrase(app, words)

  expect(await app.call('vaults.unsavedPhrase')).toBeNull()
  expect(await app.call('vaults.status')).toMatchObject({ name: MARKUP, strategy: 'chain', prf: 'aes-256' })
  expect((await app.call('policy.get')).labels).toMatchObject([
    { name: 'High', reads: ['Low'] },
    { name: 'Low' },
  ])
  expect(existsSync(join(dir, '_img src=x onerror=alert(1)_', 'roots'))).toBe(true)
})

test('Home offers the sample, and follows a vault whose drive is unplugged and comes back elsewhere', async ({
  launch,
  office,
  dir,
}) => {
  const [stick, pocket, again] = ['media/STICK', 'pocket', 'media/STICK1'].map((name) => join(dir, name))
  mkdirSync(stick, { recursive: true })
  mkdirSync(join(dir, 'media/CAMERA'))
  renameSync(office.vault, join(stick, 'Work'))
  await withSession(office.profile, (session) => session.open(join(stick, 'Work')))
  renameSync(stick, pocket)
  const app = await launch(office)
  const { page } = app
  await app.unlock()

  await app.press(/^Try a sample/)
  await expect(page.getByText('This is a sample.')).toBeVisible()
  expect(await app.readable()).toContain('Board/Strategy.pdf')
  const sample = (await app.call('app.state')).vault
  await app.press('Switch vault')

  const row = page.getByRole('listitem').filter({ hasText: 'Head office' })
  await expect(row).toContainText('Unplugged')
  await app.expectAccessible('home-known')
  await app.answerDialog(sample.path)
  await app.press('Locate Head office')
  await expect(page.getByRole('alert')).toContainText('holds another vault')

  renameSync(pocket, again)
  await expect(row).toContainText('Found in a new place')
  await app.press('Open Head office')
  await expect(page.getByRole('row', { name: /Board/ })).toBeVisible()

  renameSync(again, stick)
  await app.refocus()
  await app.press('Find the vault')
  await expect(page.getByText('folder is gone')).toBeHidden()
  await app.press('Switch vault')
  await expect(row).toContainText(join(stick, 'Work'))
  await expect(row).not.toContainText('new place')

  await app.press('Remove Head office from this list')
  await expect(row).toBeHidden()
  await app.drop(stick)
  await expect(page.getByRole('complementary')).toContainText('Head office')
})
