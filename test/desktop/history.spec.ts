import { writeTree } from '../support/tree.ts'
import { filesScreen } from './harness/files.ts'
import { expect, test, withVault } from './harness/index.ts'

test('a deletion is undone from its toast, and a rename and a relabel with Ctrl+Z', async ({ owner }) => {
  const { page } = owner
  const files = filesScreen(owner)
  const all = await owner.readable()
  await files.choose('Finance', 'Delete…')
  await owner.expectAccessible('history-delete')
  await files.press('Delete')
  await expect(files.row('Finance')).toBeHidden()
  await owner.expectAccessible('history-toast')
  await files.messages.getByRole('button', { name: 'Undo' }).click()
  await expect(files.row('Finance')).toContainText('Finance')
  expect(await owner.readable()).toEqual(all)

  await files.choose('People', 'Rename…')
  await files.dialog.getByLabel('New name').fill('HR')
  await files.press('Rename')
  await files.choose('HR', 'Change label…')
  await files.pickLabel('Board')
  await files.press('Change label')
  await expect(files.row('HR')).toContainText('Board')
  await expect(page.getByRole('region', { name: 'Work in progress' })).toBeHidden()
  await page.keyboard.press('ControlOrMeta+z')
  await expect(files.row('HR')).toContainText('People')
  await expect(files.messages).toContainText(/Undone: .*Board/)
  await page.keyboard.press('ControlOrMeta+z')
  await expect(files.names).toHaveText(['Board', 'Finance', 'People', 'Staff'])

  await files.search.fill('ledger')
  await files.search.press('ControlOrMeta+z')
  expect(await owner.readable()).toEqual(all)
})

test('versions are previewed, restored and erased, and the setting shows their room', async ({
  owner,
  office,
}) => {
  const { page } = owner
  const files = filesScreen(owner)
  await withVault(office, async (vault) => {
    for (const text of ['second edition', 'third edition']) {
      writeTree(office.source, { 'Staff/Handbook.md': text })
      await vault.update()
    }
    await vault.remove(['Finance/Ledger.csv', 'People/Salary bands.csv'])
    await vault.relabel(['Finance'], 'People')
  })
  await owner.refocus()
  await files.open('Staff')
  await files.choose('Handbook.md', 'Earlier versions…')
  const rows = (name: string) => page.getByRole('grid', { name }).getByRole('rowgroup').getByRole('row')
  await expect(rows('Earlier versions')).toHaveCount(2)
  await rows('Earlier versions').first().click()
  await owner.expectAccessible('history-versions')
  await files.press('Preview')
  await expect(files.dialog).toContainText('second edition')
  await owner.expectAccessible('history-preview')
  await files.press('Restore')
  await expect(files.messages).toContainText('“Staff/Handbook.md” restored as Staff')
  await files.open('Handbook.md')
  await expect(files.dialog).toContainText('second edition')
  await files.press('Close')

  await owner.goTo('Recently deleted')
  await expect(rows('Deleted files')).toHaveCount(2)
  await expect(page.getByText(/^The history takes [\d.]+ kB for 5 versions/i)).toBeVisible()
  await rows('Deleted files').filter({ hasText: 'Ledger.csv' }).click()
  await owner.expectAccessible('history-deleted')
  await owner.press('Restore')
  await expect(files.dialog).toContainText('choose who reads what comes back')
  await files.pickLabel('Board')
  await files.press('Restore')
  await expect(rows('Deleted files')).toHaveText([/Salary bands/])
  expect(await owner.call('files.stat', { path: 'Finance/Ledger.csv' })).toMatchObject({ label: 'Board' })

  await rows('Deleted files').click()
  await owner.press('Erase…')
  await files.press('Erase')
  await expect(page.getByRole('heading', { name: 'No deleted files' })).toBeVisible()
  await page.getByRole('button', { name: /How long/ }).click()
  await page.getByRole('option', { name: 'Keep nothing' }).click()
  await files.press('Erase')
  await expect(page.getByText('deleting or replacing a file is final')).toBeVisible()
  await owner.expectAccessible('history-off')
  expect(await owner.call('history.list', {})).toEqual([])
})
