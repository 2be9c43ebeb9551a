/** `npm run screenshots`: retakes the pictures in `docs/images/`. No other run includes it. */
import { join } from 'node:path'
import { officeDocuments } from '../support/documents.ts'
import { writeTree } from '../support/tree.ts'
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

test('the pictures for the README and the guide', async ({ launch, office, dir }) => {
  await withVault(office, async (vault) => {
    await vault.changePolicy({ kind: 'apply', policy: POLICY })
    const { 'Archive.zip': _, ...documents } = officeDocuments()
    await vault.add([writeTree(join(dir, 'Leases'), documents)], { label: 'Legal' })
    await vault.backup(join(dir, 'Backup'))
    await vault.share(['auditor'], join(dir, 'Stick'))
    await vault.exportBundles(['chair', 'payroll', 'auditor', 'reception'], join(dir, 'bundles'))
  })
  const app = await launch(office)
  const { page } = app
  const [ui, files] = [controls(app), filesScreen(app)]
  await app.unlock()
  await page.setViewportSize({ width: 1100, height: 700 })

  async function take(name) {
    await page.emulateMedia({ colorScheme: 'light', reducedMotion: 'reduce' })
    await page.mouse.move(100, 450)
    // This run's folder stands in for a drive.
    await page.evaluate((dir) => {
      const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT)
      while (texts.nextNode())
        if (texts.currentNode.data.includes(dir))
          texts.currentNode.data = texts.currentNode.data.replaceAll(`${dir}/`, 'E:\\')
    }, dir)
    expect(await page.locator('body').innerText()).not.toContain(dir)
    await page.screenshot({ path: join('docs', 'images', `${name}.png`) })
  }

  await app.press(/^Create a vault/)
  await files.dialog.getByLabel('Name').fill('Law office')
  await app.press('Next')
  await page.getByText('A firm with clients').click()
  await take('create')
  await app.press('Close')
  await app.press('Open Head office')

  await expect(files.row('Finance')).toBeVisible()
  await app.drop(join(office.source, 'Finance', 'Invoices'))
  await files.pickLabel('Finance')
  await expect(files.dialog).toContainText('payroll')
  await take('files')
  await files.press('Cancel')

  await files.search.fill('cafe')
  await files.search.press('Enter')
  await expect(files.grid.locator('mark').first()).toBeVisible()
  await take('search')
  await files.grid.getByText('Agreement.docx').dblclick()
  await expect(files.dialog).toContainText('1 of 1')
  await take('preview')
  await files.press('Close')

  await app.goTo('Care')
  await expect(page.getByText('For auditor')).toBeVisible()
  await take('care')

  await app.goTo('Policy')
  await page.getByRole('option', { name: /^payroll/ }).click()
  await expect(ui.caption).toContainText('payroll reads')
  await take('policy')

  await app.goTo('People')
  await expect(ui.row('auditor')).toContainText('Current')
  await take('people')
  await ui.row('counsel').click()
  await app.press('Share to USB…')
  await app.answerDialog(writeTree(join(dir, 'For counsel'), {}))
  await app.press('Choose folder…')
  await expect(page.getByRole('dialog', { name: 'Share with counsel' })).toContainText('Legal')
  await take('share')
})
