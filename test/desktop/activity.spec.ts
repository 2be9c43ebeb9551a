import { expect, test } from './harness/index.ts'
import { controls, exportAll, MARKUP, withVault } from './policy-support.ts'

test('the log lists every change, newest first, and can be searched', async ({ owner, office }) => {
  const { page, select, dialog } = controls(owner)
  await exportAll(office)
  await withVault(office, async (vault) => {
    await vault.changePolicy({ kind: 'rotate-label', name: 'People' }, { defer: true })
    await vault.reencrypt()
    await vault.changePolicy({ kind: 'add-user', name: MARKUP, labels: ['Staff'] })
  })
  await owner.goTo('Activity')
  const rows = page.getByRole('rowgroup').getByRole('row')
  await expect(rows.first()).toContainText(`Person addedUsers added: ${MARKUP}`)
  await expect(rows.last()).toContainText('Vault created')
  await expect(rows).toHaveCount((await owner.call('people.log')).length)
  await expect(page.locator('main img')).toHaveCount(0)
  await owner.expectAccessible('activity')

  await select('Show', 'Files')
  await expect(rows).toHaveCount(4)
  await select('Show', 'Everything')
  await owner.menu('find')
  await expect(page.getByRole('searchbox')).toBeFocused()
  await page.keyboard.type('PAYROLL')
  await expect(rows).toHaveText([/Bundles exported/])
  await rows.dblclick()
  await expect(dialog).toContainText('Bundle exported for chair, payroll')
})
