/** `npm run screenshots`: retakes the pictures in `docs/images/`. No other run includes it. */
import { join } from 'node:path'
import { filesScreen } from './harness/files.ts'
import { expect, test, withVault } from './harness/index.ts'
import { controls } from './policy-support.ts'

const POLICY = {
  labels: [
    { name: 'Board', reads: ['Finance', 'People', 'Legal'] },
    { name: 'Finance', reads: ['Staff'] },
    { name: 'People', reads: ['Staff'] },
    { name: 'Legal', reads: ['Staff'] },
    { name: 'Staff', reads: [] },
  ],
  users: [
    { name: 'chair', labels: ['Board'] },
    { name: 'payroll', labels: ['Finance', 'People'] },
    { name: 'auditor', labels: ['Finance'] },
    { name: 'counsel', labels: ['Legal'] },
    { name: 'recruiter', labels: ['People'] },
    { name: 'reception', labels: ['Staff'] },
  ],
}

test('the pictures for the README', async ({ launch, office, dir }) => {
  await withVault(office, async (vault) => {
    await vault.changePolicy({ kind: 'apply', policy: POLICY })
    await vault.exportBundles(['chair', 'payroll', 'auditor', 'reception'], join(dir, 'bundles'))
  })
  const app = await launch(office)
  const { page } = app
  const [ui, files] = [controls(app), filesScreen(app)]
  await app.unlock()
  await app.press('Open Head office')
  await page.setViewportSize({ width: 1180, height: 720 })

  async function take(name, colorScheme = 'light') {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' })
    await page.mouse.move(100, 450)
    expect(await page.locator('body').innerText()).not.toContain(dir)
    await page.screenshot({ path: join('docs', 'images', `${name}.png`) })
  }

  await expect(files.row('Finance')).toBeVisible()
  await app.drop(join(office.source, 'Finance', 'Invoices'))
  await files.pickLabel('Finance')
  await expect(files.dialog).toContainText('payroll')
  await take('files')
  await files.press('Cancel')

  await app.goTo('Policy')
  await page.getByRole('option', { name: /^payroll/ }).click()
  await expect(ui.caption).toContainText('payroll reads')
  await take('policy')

  await app.goTo('People')
  await expect(ui.row('auditor')).toContainText('Current')
  await take('people', 'dark')
})
