import { join } from 'node:path'
import { expect, seedReader, test, withSession } from './harness/index.ts'

const screens = (app) => app.page.getByRole('navigation', { name: 'Screens' }).getByRole('button')

test('an owner reaches every screen, and a folder that is no vault changes nothing', async ({
  owner,
  office,
}) => {
  const { page } = owner
  await expect(screens(owner)).toHaveText(['Files', 'Policy', 'People', 'Activity', 'Care'])
  await owner.goTo('People')
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('People')
  await owner.menu('go-activity')
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Activity')

  await owner.answerDialog(office.source)
  await owner.menu('open-vault')
  await expect(page.getByRole('alert')).toContainText(/vault/i)
  await expect(page.getByRole('complementary').getByText('Head office')).toBeVisible()
  await owner.expectAccessible('frame')
})

test('a recipient has no owner controls', async ({ launch, office }) => {
  const user = office.policy.users.at(-1).name
  const app = await launch(await seedReader(office, user))
  await app.unlock()
  await app.openVault(office.vault)
  await expect(screens(app)).toHaveText(['Files', 'Check'])
  await expect(app.page.getByText(`Reading as ${user}`)).toBeVisible()
  await expect(app.menu('add-files')).rejects.toThrow('disabled')
  await expect(app.call('policy.get')).rejects.toThrow(/^not-owner/)
})

test('a banner offers the next step after a deferred revocation', async ({ launch, office }) => {
  const { name } = office.policy.users[0]
  await withSession(office.profile, async (session) => {
    const vault = await session.open(office.vault)
    await vault.exportBundle(name, join(office.dir, 'leaver.kgbundle'))
    await vault.changePolicy({ kind: 'remove-user', name }, { defer: true })
  })
  const app = await launch(office)
  await app.unlock()
  await app.openVault(office.vault)
  const step = app.page.getByRole('status').getByRole('button', { name: 'Re-encrypt now' })
  await expect(step).toBeVisible()
  await app.expectAccessible('notice')
  await step.click()
  await expect(step).toBeHidden()
  expect((await app.call('vaults.status')).exposedBytes).toBe(0)
})

test('the theme and the window come back after a restart', async ({ owner, launch }) => {
  await owner.page.getByRole('button', { name: 'Settings' }).click()
  await owner.page.getByRole('button', { name: 'Appearance' }).click()
  await owner.page.getByRole('option', { name: 'Dark' }).click()
  await owner.expectAccessible('settings')
  await owner.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setSize(1000, 640))
  const size = (app) =>
    app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())
  await expect.poll(() => size(owner)).toEqual([1000, 640])
  await owner.close()

  const again = await launch({ profile: owner.profile })
  expect(await size(again)).toEqual([1000, 640])
  await expect(again.page.locator('body')).toHaveCSS('background-color', 'rgb(18, 23, 21)')
})

test('bundles from the command line, a second start and a drop wait in the one window', async ({
  launch,
  dir,
}) => {
  const [first, second, third] = ['chair', 'payroll', 'auditor'].map((name) => join(dir, `${name}.kgbundle`))
  const app = await launch({ args: [first] })
  await expect(app.page.getByText('“chair.kgbundle” opens next')).toBeVisible()
  await app.launchAgain(second)
  await app.drop(third)
  const waiting = async () => (await app.call('app.state')).pendingBundles.map(({ location }) => location)
  await expect.poll(waiting).toEqual([first, second, third])
})
