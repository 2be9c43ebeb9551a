import { readFileSync, rmSync, symlinkSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { coverUntil, MOMENTS_OF_A_DROP } from '../support/drops.ts'
import { readTree, writeTree } from '../support/tree.ts'
import { filesScreen } from './harness/files.ts'
import { expect, seedReader, test, withSession } from './harness/index.ts'

const MARKUP = '<img src=x onerror=alert(1)>'

test('the owner browses, sorts, searches, and views the vault as a user', async ({ owner }) => {
  const { page } = owner
  const files = filesScreen(owner)
  await expect(files.names).toHaveText(['Board', 'Finance', 'People', 'Staff'])
  await files.open('Finance')
  await expect(files.names).toHaveText(['Invoices', 'Receipts', 'Ledger.csv', 'Revenue by quarter.png'])
  await expect(files.row('Ledger.csv')).toContainText('Finance')
  await files.grid.getByRole('button', { name: 'Name' }).click()
  await expect(files.names).toHaveText(['Receipts', 'Invoices', 'Revenue by quarter.png', 'Ledger.csv'])
  await files.grid.getByRole('button', { name: 'Size' }).click()
  await expect(files.names).toHaveText(['Receipts', 'Invoices', 'Revenue by quarter.png', 'Ledger.csv'])
  await files.grid.getByRole('button', { name: 'Size' }).click()
  await expect(files.names).toHaveText(['Invoices', 'Receipts', 'Ledger.csv', 'Revenue by quarter.png'])
  await files.row('Ledger.csv').click({ button: 'right' })
  await owner.expectAccessible('files')
  await page.keyboard.press('Escape')

  await owner.menu('find')
  await expect(files.search).toBeFocused()
  await page.keyboard.type('resume')
  await page.getByRole('button', { name: 'Search all files' }).click()
  await expect(files.names).toHaveText(['Résumé checklist.txt'])
  await files.choose('Résumé checklist.txt', 'Go to its folder')
  await expect(page.getByRole('navigation', { name: 'Folder' })).toHaveText('All filesPeopleHiringPeople')

  await files.grid.press('Backspace')
  await expect(files.names).toHaveText(['Hiring', 'Salary bands.csv'])
  for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key)
  await expect(files.names).toHaveText(['Résumé checklist.txt'])
  await page.getByRole('button', { name: 'All files' }).click()

  await files.grid.getByRole('button', { name: 'Name' }).click()
  await page.getByRole('button', { name: 'View as' }).click()
  await page.getByRole('option', { name: 'auditor' }).click()
  await expect(files.names).toHaveText(['Finance', 'Staff'])
  await files.search.fill('.csv')
  await expect(files.names).toHaveText(['Ledger.csv'])
  await files.row('Ledger.csv').click()
  await owner.expectAccessible('files-view-as')
  await files.grid.press('Delete')
  await expect(files.messages).toContainText('Go back to your own view first.')
  await page.getByRole('button', { name: 'Back to my view' }).click()
  await expect(files.names).toHaveText(['Ledger.csv', 'Salary bands.csv'])
})

test('a drop is labelled, added with a list of what was skipped, and updated later', async ({
  owner,
  dir,
}) => {
  const { page } = owner
  const files = filesScreen(owner)
  const source = writeTree(join(dir, 'Audit'), { [MARKUP]: 'one', 'old.txt': 'old', 'scratch.tmp': 'x' })
  symlinkSync('nowhere', join(source, 'link'))
  const policy = await owner.call('policy.get')
  const projects = Array.from({ length: 20 }, (_, at) => (at ? `Project ${at}` : MARKUP))
  policy.labels.unshift(...projects.map((name) => ({ name, reads: [] })))
  await owner.call('policy.change', { change: { kind: 'apply', policy } })
  await expect(files.row('Board')).toBeVisible()
  await owner.drop(source)
  await expect(files.dialog.getByRole('button', { name: 'Encrypt and add' })).toBeDisabled()
  await files.dialog.getByRole('button', { name: /Label$/ }).click()
  await expect(page.getByRole('option', { name: MARKUP })).toBeVisible()
  await owner.expectAccessible('files-labels')
  await page.getByRole('combobox', { name: 'Search' }).fill('fina')
  await page.getByRole('option', { name: 'Finance' }).click()
  await expect(files.dialog.getByRole('status', { name: 'Who can read' })).toContainText(
    'You, chair, payroll and auditor',
  )
  await owner.expectAccessible('files-add')
  await files.dialog.getByText('More options').click()
  await files.dialog.getByLabel('Leave out', { exact: true }).fill('*.tmp')
  await files.press('Encrypt and add')
  const summary = page.getByRole('dialog', { name: '2 files added (1 item excluded)' })
  await expect(summary.getByRole('listitem')).toHaveText([/^Audit\/link.*link/])
  await owner.expectAccessible('files-summary')
  await files.press('Done')
  await files.open('Audit')
  await expect(files.names).toHaveText([MARKUP, 'old.txt'])

  for (const name of ['link', 'old.txt']) rmSync(join(source, name))
  writeTree(source, { [MARKUP]: 'second version', 'new.txt': 'new' })
  await page.getByRole('button', { name: 'All files' }).click()
  await files.choose('Audit', 'Update from source…')
  await files.dialog.getByText('Delete the file that is gone from its source').click()
  await expect(files.dialog.getByRole('row', { name: /^Delete/ })).toBeVisible()
  await files.press('Update')
  await expect(files.messages).toContainText('1 file added, 1 updated, 1 removed')
  await files.open('Audit')
  await expect(files.names).toHaveText([MARKUP, 'new.txt'])
  await expect(page.getByText('2 items', { exact: true })).toBeVisible()
  await files.open(MARKUP)
  await expect(page.getByRole('dialog', { name: MARKUP })).toContainText('second version')
  await expect(page.locator('img[src=x]')).toHaveCount(0)
  await files.press('Close')
  await expect(owner.call('files.tryUpdate', { path: 'Elsewhere', prune: false })).rejects.toThrow('source')

  await owner.answerDialog(join(source, 'new.txt'))
  await owner.menu('add-files')
  await expect(files.dialog).toContainText('Already in the vault: Audit/new.txt')
  await files.press('Encrypt and add')
  await expect(files.messages).toContainText('Already up to date')
})

test('a long add shows its progress, later work waits, and Cancel leaves the vault as it was', async ({
  owner,
  office,
  dir,
}) => {
  const files = filesScreen(owner)
  const stored = () => Object.keys(readTree(office.vault))
  const before = stored()
  const source = writeTree(join(dir, 'Film'), { 'long.raw': '' })
  truncateSync(join(source, 'long.raw'), 8e9)
  await owner.answerDialog(source)
  await owner.menu('add-folder')
  await files.pickLabel('Staff')
  await files.press('Encrypt and add')

  const work = owner.page.getByRole('region', { name: 'Work in progress' })
  await expect(work).toContainText(/Encrypting · .+ of 8 GB · .+B\/s · .+ left/)
  await files.open('Staff')
  await expect(files.row('Handbook.md')).toBeVisible()
  await files.choose('Handbook.md', 'Delete…')
  await files.press('Delete')
  await expect(work.getByRole('progressbar')).toHaveCount(2)
  await work.getByRole('button', { name: 'Cancel' }).last().click()
  await expect(work.getByRole('progressbar')).toHaveText([/Adding “Film”/])
  await work.getByRole('button', { name: 'Cancel' }).click()
  await expect(files.messages).toContainText('cancelled')
  await expect(work).toBeHidden()
  expect(stored()).toEqual(before)
})

test('the owner renames, moves, relabels and deletes', async ({ owner }) => {
  const { page } = owner
  const files = filesScreen(owner)
  await files.open('Finance')
  await files.row('Ledger.csv').click()
  await page.keyboard.press('F2')
  const name = files.dialog.getByLabel('New name')
  for (const [typed, refusal] of [
    ['Invoices', 'already in this folder'],
    ['a/b', 'slash'],
  ]) {
    await name.fill(typed)
    await name.press('Enter')
    await expect(files.dialog.getByRole('alert')).toContainText(refusal)
  }
  await name.fill('Books.csv')
  await name.press('Enter')
  await expect(files.names).toHaveText(['Invoices', 'Receipts', 'Books.csv', 'Revenue by quarter.png'])
  await expect(files.grid).toBeFocused()

  await files.row('Books.csv').click()
  await files.row('Revenue by quarter.png').click({ modifiers: ['Shift'] })
  await expect(page.getByText('2 of 4 items selected')).toBeVisible()
  await files.choose('Books.csv', 'Move to…')
  await owner.expectAccessible('files-move')
  await files.dialog.getByRole('option', { name: 'Receipts' }).click()
  await files.press('Move')
  await expect(files.names).toHaveText(['Invoices', 'Receipts'])

  await files.choose('Receipts', 'Change label…')
  await files.pickLabel('People')
  await expect(files.dialog).toContainText('Losing access: auditor.')
  await owner.expectAccessible('files-relabel')
  await files.press('Change label')
  await expect(files.row('Receipts')).toContainText('People')
  expect(await owner.call('files.stat', { path: 'Finance/Receipts/Books.csv' })).toMatchObject({
    label: 'People',
  })

  await page.getByRole('button', { name: 'Up one folder' }).click()
  await expect(files.row('Board')).toBeVisible()
  await files.grid.press('ControlOrMeta+a')
  await expect(page.getByText('4 of 4 items selected')).toBeVisible()
  await files.grid.press('Delete')
  await files.press('Delete')
  await expect(files.messages).toContainText('10 files deleted')
  await expect(page.getByRole('heading', { name: 'No files yet' })).toBeVisible()
  await owner.expectAccessible('files-empty')
})

test('a recipient sees only their files, scrolls a long folder, and extracts', async ({
  launch,
  office,
  dir,
}) => {
  const notes = Object.fromEntries(
    Array.from({ length: 1000 }, (_, at) => [`note ${at + 1}.txt`, `${at + 1}`]),
  )
  const source = writeTree(join(dir, 'Notes'), notes)
  await withSession(office.profile, async (session) =>
    (await session.open(office.vault)).add([source], { label: 'Staff' }),
  )
  const app = await launch(await seedReader(office, 'auditor'))
  await app.unlock()
  await app.openVault(office.vault)
  const { page } = app
  const files = filesScreen(app)
  await expect(files.names).toHaveText(['Finance', 'Notes', 'Staff'])
  await expect(page.getByText('You can read')).toHaveText(/^You can read (FinanceStaff|StaffFinance)$/)
  await expect(page.getByRole('button', { name: /^Add$|View as/ })).toHaveCount(0)
  await app.expectAccessible('files-reader')
  await files.row('Finance').click({ button: 'right' })
  await expect(page.getByRole('menuitem')).toHaveText(['Open', 'Extract…'])
  await page.keyboard.press('Escape')
  await app.drop(source)
  await expect(page.getByRole('dialog', { name: 'Send files back' })).toBeVisible()
  await page.keyboard.press('Escape')

  await files.open('Notes')
  await expect(files.row('note 2.txt')).toBeVisible()
  await files.grid.press('End')
  await expect(files.row('note 1000.txt')).toHaveAttribute('aria-selected', 'true')
  expect(await files.names.count()).toBeLessThan(50)
  await files.grid.press('Backspace')

  const out = writeTree(join(dir, 'out'), { 'Finance/Ledger.csv': 'mine' })
  const read = (folder: string, path: string) => readFileSync(join(folder, 'Finance', path))
  await app.answerDialog(out)
  await files.choose('Finance', 'Extract…')
  await files.press('Choose folder…')
  await expect(page.getByRole('dialog', { name: '2 files extracted to out' })).toContainText(
    'Finance/Ledger.csv',
  )
  await files.press('Done')
  expect(String(read(out, 'Ledger.csv'))).toBe('mine')

  await app.answerDialog(out)
  await app.menu('extract')
  await files.dialog.getByText('Replace files that are already there').click()
  await app.expectAccessible('files-extract')
  await files.press('Choose folder…')
  await expect(files.messages).toContainText('3 files extracted to out')
  for (const path of ['Ledger.csv', 'Invoices/Invoice 0142.pdf'])
    expect(read(out, path)).toEqual(read(office.source, path))
})

test('a drop arrives although what was under the pointer has just gone', async ({ owner, dir }) => {
  const files = filesScreen(owner)
  await expect(files.row('Board')).toBeVisible()
  for (const moment of MOMENTS_OF_A_DROP) {
    const file = `memo-${moment}.txt`
    await owner.page.evaluate(coverUntil, moment)
    await owner.drop(join(writeTree(join(dir, 'desk'), { [file]: 'memo' }), file))
    await expect(files.dialog).toContainText(file)
    await expect(owner.page.getByText('Drop to add to')).toBeHidden()
    await files.press('Cancel')
    await expect(files.dialog).toBeHidden()
  }
})
