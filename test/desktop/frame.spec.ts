import { join } from 'node:path'
import { expect, test } from './harness/index.ts'

const screens = (app) => app.page.getByRole('navigation', { name: 'Screens' }).getByRole('button')

test('an owner reaches every screen, and a folder that is no vault changes nothing', async ({
  owner,
  office,
}) => {
  const { page } = owner
  await expect(screens(owner)).toHaveText([
    'Files',
    'Policy',
    'People',
    'Activity',
    'Care',
    'Recently deleted',
  ])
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
  await expect(app.page.getByText('“chair.kgbundle” is your bundle')).toBeVisible()
  await app.launchAgain(second)
  await app.drop(third)
  const waiting = async () => (await app.call('app.state')).pendingBundles.map(({ location }) => location)
  await expect.poll(waiting).toEqual([first, second, third])
})
