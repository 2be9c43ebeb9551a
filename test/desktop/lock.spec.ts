import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, PASSPHRASE, test } from './harness/index.ts'

test('the first run refuses a weak or mistyped passphrase, and unlocking a wrong one', async ({ launch }) => {
  const app = await launch()
  const { page } = app
  const field = page.getByLabel('App passphrase')
  await field.fill('password1')
  await expect(page.getByText('Very weak')).toBeVisible()
  await field.press('Enter')
  await expect(page.getByText('too easy to guess')).toBeVisible()
  await expect(page.getByText('The two passphrases differ.')).toBeVisible()
  await field.fill(PASSPHRASE)
  await expect(page.getByText('Strong', { exact: true })).toBeVisible()
  await expect(page.getByText('too easy to guess')).toBeHidden()
  await app.expectAccessible('first-run')
  await app.unlock()

  await page.getByRole('button', { name: 'Lock', exact: true }).click()
  await field.fill('not the passphrase')
  await field.press('Enter')
  await expect(page.getByRole('alert')).toContainText(/passphrase/i)
  await app.expectAccessible('locked')
  await app.unlock()
})

test('locking drops the vault, the chosen paths and a copied secret', async ({ owner, office }) => {
  await owner.answerDialog(office.vault)
  const [folder] = await owner.call('app.choose', { kind: 'folder', title: 'Vault' })
  await owner.call('app.copy', { text: 'seven secret words', secret: true })
  const clipboard = () => owner.electron.evaluate(({ clipboard }) => clipboard.readText())
  expect(await clipboard()).toBe('seven secret words')

  await owner.menu('lock')
  await expect(owner.page.getByRole('heading', { name: 'Keygrove is locked' })).toBeVisible()
  expect(await owner.page.content()).not.toContain('Head office')
  await expect(owner.call('vaults.status')).rejects.toThrow(/^locked/)
  await expect.poll(clipboard).toBe('')
  await owner.unlock()
  await expect(owner.call('vaults.open', { folder: folder.token })).rejects.toThrow('no longer selected')
})

test('it locks on sleep, on screen lock and when idle', async ({ owner }) => {
  for (const [event, reason] of [
    ['suspend', 'went to sleep'],
    ['lock-screen', 'along with the screen'],
  ]) {
    await owner.electron.evaluate(({ powerMonitor }, event) => powerMonitor.emit(event), event)
    await expect(owner.page.getByText(reason)).toBeVisible()
    await owner.unlock()
  }
  await owner.electron.evaluate(({ powerMonitor }) => void (powerMonitor.getSystemIdleTime = () => 15 * 60))
  await expect(owner.page.getByText('while you were away')).toBeVisible()
})

test('changing the passphrase needs the current one, and a forgotten one can be left behind', async ({
  owner,
}) => {
  const { page } = owner
  const next = 'copper lantern orchard violin'
  await owner.menu('settings')
  await page.getByRole('button', { name: 'Change app passphrase…' }).click()
  await page.getByLabel('Current passphrase').fill('a guess')
  await page.getByLabel('New passphrase').fill(next)
  await page.getByLabel('Type it again').fill(next)
  await page.getByRole('button', { name: 'Change passphrase' }).click()
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText(/passphrase/i)
  await page.getByLabel('Current passphrase').fill(PASSPHRASE)
  await page.getByRole('button', { name: 'Change passphrase' }).click()
  await expect(page.getByText('Your app passphrase was changed')).toBeVisible()
  await owner.menu('lock')
  await owner.unlock(next)
  await expect(owner.call('app.startAgain')).rejects.toThrow('Lock it first')

  await owner.menu('lock')
  const keyring = readFileSync(join(owner.profile, 'keyring.sqlite'))
  await owner.press('Forgot it?')
  await page.getByText('I have the phrases').click()
  await owner.expectAccessible('forgot')
  await owner.press('Start again')
  await expect(page.getByRole('heading', { name: 'Welcome to Keygrove' })).toBeVisible()
  const aside = readdirSync(owner.profile).find((name) => name.includes('set-aside'))
  expect(readFileSync(join(owner.profile, aside))).toEqual(keyring)
})
