import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from './harness/index.ts'
import { controls, MARKUP } from './policy-support.ts'

test('a staff export is imported by picking columns and mapping departments', async ({ owner, dir }) => {
  const ui = controls(owner)
  const { page, row, button, dialog, impact } = ui
  const table = join(dir, 'export.csv')
  const rows = [
    'Personalnummer;Anzeigename;Aktiv;Abteilung;Team;Raum',
    '1;clerk;ja;Accounts;People;12',
    '2;clerk;ja;Legal;;14',
    '3;auditor;nein;Finance;;',
    `4;caterer;ja;${MARKUP.replaceAll('"', '')};;`,
    '5;porter;ja;Facilities;;1',
  ]
  writeFileSync(table, rows.join('\n'))
  await owner.goTo('People')
  await owner.drop(table)
  const problems = dialog.getByRole('list', { name: 'Problems' })
  await expect(problems).toContainText('which column gives the labels')
  await ui.select('Use of Abteilung', 'Labels')
  await expect(problems).toContainText(/"auditor".*disabled account/)
  await ui.select('Label for Accounts', 'Finance')
  await ui.select('Label for Legal', /^New label/)
  await expect(problems).toContainText('Rows 2 and 3 of export.csv both name "clerk"')
  await expect(button('Continue')).toBeDisabled()
  await owner.expectAccessible('people-import')

  await ui.select('Use of Personalnummer', 'Name')
  await button('Leave out the rest').click()
  await dialog.getByText('Leave out disabled accounts').click()
  await button('Continue').click()
  await expect(dialog).toContainText('2 new, 0 changed')
  await expect(dialog.getByRole('list', { name: 'Warnings' })).toContainText(
    '"People", but the column "Team" is not read',
  )

  // Going back keeps the choices.
  await button('Cancel').click()
  await ui.select('Label for Facilities', 'Staff')
  await button('Continue').click()
  await expect(impact).toContainText('Legal')
  await owner.expectAccessible('people-import-warnings')
  await ui.confirm('Import')
  await expect(row('clerk 1')).toContainText('Finance')
  await expect(row('clerk 2')).toContainText('Legal')
  await expect(row('porter 5')).toContainText('Staff')
  await expect(page.locator('main img')).toHaveCount(0)
  expect(await owner.call('people.list')).toHaveLength(7)
})
