/** The weeks after the first add: folders and their labels, and Update. */
import { mkdirSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { writeTree } from '../support/tree.ts'
import { filesScreen } from './harness/files.ts'
import { expect, test, withVault } from './harness/index.ts'

const labelsIn = (office, path: string) =>
  withVault(office, async (vault) =>
    Object.fromEntries(
      (await vault.list(path)).map((file) => [file.path.slice(path.length + 1), file.label]),
    ),
  )

test('a tree with five labels takes at most 14 clicks, and its folders keep them', async ({
  owner,
  office,
  dir,
}) => {
  const { page } = owner
  const files = filesScreen(owner)
  const policy = await owner.call('policy.get')
  policy.labels.push({ name: 'Legal', reads: [] })
  await owner.call('policy.change', { change: { kind: 'apply', policy } })
  const tree = ['menu', 'accounts/books', 'accounts/board/plan', 'hr/pay', 'hr/leave/june', 'contracts/lease']
  const source = writeTree(join(dir, 'Office'), {
    ...Object.fromEntries(tree.map((path) => [path, path])),
    'hr/Thumbs.db': '',
  })
  await page.evaluate(() => {
    window.clicks = 0
    window.addEventListener('pointerdown', () => window.clicks++, true)
  })

  await owner.answerDialog(source)
  await owner.press('Add')
  await page.getByRole('menuitem', { name: 'Add folder…' }).click()
  await files.pickLabel('Staff')
  for (const [folder, label] of Object.entries({
    accounts: 'Finance',
    board: 'Board',
    hr: 'People',
    contracts: 'Legal',
  }))
    await files.pickLabel(label, folder)
  const folders = files.dialog.getByRole('list', { name: 'Folders and their labels' }).getByRole('listitem')
  await expect(folders).toHaveText([
    /^accounts2 files · You, chair, payroll and auditorLabel of \w+Finance\s/,
    /^board1 file · You and chairLabel of \w+Board\s/,
    /^contracts1 file · Only you, so farLabel of \w+Legal\s/,
    /^hr2 files · You, chair and payrollLabel of \w+People\s/,
    /^leave1 file · You, chair and payrollLabel of \w+People\s/,
  ])
  await owner.expectAccessible('routine-add-tree')
  await files.press('Encrypt and add')
  await expect(files.messages).toContainText('6 files added')
  // The system's dialog takes one more.
  expect((await page.evaluate(() => window.clicks)) + 1).toBeLessThanOrEqual(14)
  expect(await labelsIn(office, 'Office')).toEqual({
    menu: 'Staff',
    'accounts/books': 'Finance',
    'accounts/board/plan': 'Board',
    'hr/pay': 'People',
    'hr/leave/june': 'People',
    'contracts/lease': 'Legal',
  })

  await files.open('Office')
  await expect(files.row('accounts')).toContainText('Finance')
  await owner.expectAccessible('routine-folders')
  await owner.dropOn(files.row('accounts'), join(writeTree(join(dir, 'desk'), { bill: 'bill' }), 'bill'))
  await expect(files.dialog.getByRole('button', { name: /Label$/ })).toHaveText('Finance')
  await files.press('Encrypt and add')
  await expect(files.messages).toContainText('1 file added')
  expect(await labelsIn(office, 'Office/accounts')).toMatchObject({ bill: 'Finance' })

  await files.choose('accounts', 'Change label…')
  await files.pickLabel('People')
  await expect(
    files.dialog.getByRole('checkbox', { name: /narrower labels inside: Board \(1 file\)/ }),
  ).toBeChecked()
  await owner.expectAccessible('routine-relabel')
  await files.press('Change label')
  await expect(files.messages).toContainText('2 files relabelled as People')
  expect(await labelsIn(office, 'Office/accounts')).toEqual({
    bill: 'People',
    books: 'People',
    'board/plan': 'Board',
  })
})

test('Update lists what is due in every source, and who will read it, before it does it', async ({
  owner,
  office,
}) => {
  const files = filesScreen(owner)
  const at = (path: string) => join(office.source, path)
  await owner.call('files.relabel', { paths: ['Staff/Handbook.md'], label: 'Board', keepNarrower: false })
  writeTree(office.source, {
    'People/June payroll.csv': 'pay',
    'People/~$June payroll.csv': 'lock',
    'People/.DS_Store': 'x',
    'Finance/Ledger.csv': 'edited',
    'Staff/Drafts/Handbook.md': 'rewritten',
  })
  rmSync(at('Staff/Handbook.md'))
  rmSync(at('People/Salary bands.csv'))
  renameSync(at('Finance/Invoices'), at('Finance/Bills'))

  await owner.press('Update…')
  const due = files.dialog.getByRole('grid', { name: 'Changes' }).getByRole('rowgroup').getByRole('row')
  await expect(due).toHaveText([
    /^Held backStaff\/Drafts\/Handbook.md.*renamed/,
    /^NewPeople\/June payroll.csvPeople/,
    /^ChangedFinance\/Ledger.csvFinance/,
    /^MovedFinance\/Bills\/Invoice 0142.pdfFrom Finance\/Invoices/,
    /^GonePeople\/Salary bands.csv/,
  ])
  await expect(files.dialog.getByRole('group', { name: 'Who will read the new files' })).toContainText(
    'You, chair',
  )
  await owner.expectAccessible('routine-update')

  await files.press('Choose label…')
  await files.pickLabel('Board')
  await owner.expectAccessible('routine-release')
  await files.press('Encrypt and add')
  await expect(due.first()).toContainText('New')

  // What was not listed is not added.
  writeTree(office.source, { 'Staff/late.txt': 'late' })
  await files.press('Update')
  await expect(files.messages).toContainText('changed since they were listed')
  await expect(due.nth(1)).toContainText('Staff/late.txt')
  await files.press('Update')
  await expect(files.messages).toContainText('2 files added, 1 updated, 1 moved')
  expect(await labelsIn(office, 'Staff')).toMatchObject({
    'Drafts/Handbook.md': 'Board',
    'late.txt': 'Staff',
  })
  expect(Object.keys(await labelsIn(office, 'People'))).toEqual([
    'Hiring/Résumé checklist.txt',
    'June payroll.csv',
    'Salary bands.csv',
  ])

  await owner.goTo('Activity')
  await owner.page.getByRole('searchbox').fill('june payroll')
  await expect(owner.page.getByRole('rowgroup').getByRole('row')).toHaveCount(1)
  await owner.expectAccessible('routine-activity')
  await owner.page.getByRole('rowgroup').getByRole('row').dblclick()
  await expect(files.dialog.getByRole('list', { name: 'Files' })).toContainText('Finance/Ledger.csvChanged')
  await owner.expectAccessible('routine-activity-files')
})

test('thirty items are dragged to a new folder in one commit, after a question about their label', async ({
  owner,
  office,
  dir,
}) => {
  const { page } = owner
  const files = filesScreen(owner)
  const notes = Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`note ${at}`, `${at}`]))
  await withVault(office, (vault) => vault.add([writeTree(join(dir, 'Notes'), notes)], { label: 'Staff' }))
  await owner.refocus()
  await files.open('Notes')
  await expect(files.row('note 0')).toBeVisible()
  await owner.menu('new-folder')
  await files.dialog.getByLabel('Name').fill('Private')
  await expect(files.dialog.getByRole('button', { name: /Label$/ })).toHaveText('Staff')
  await files.pickLabel('Board')
  await owner.expectAccessible('routine-new-folder')
  await files.press('Create')
  await expect(files.row('Private')).toContainText('Board')

  const commits = async () => (await owner.call('people.log')).length
  const before = await commits()
  await files.row('note 0').click()
  await page.keyboard.press('Shift+End')
  await expect(page.getByText('30 of 31 items selected')).toBeVisible()
  await files.grid.evaluate((grid) =>
    [grid, ...grid.querySelectorAll('*')].forEach((each) => (each.scrollTop = 0)),
  )
  await files.row('note 1').dragTo(files.row('Private'))
  await expect(files.dialog.getByRole('button', { name: 'Move' })).toBeDisabled()
  await files.dialog.getByText('Change to Board').click()
  await owner.expectAccessible('routine-move-label')
  await files.press('Move')
  await expect(files.names).toHaveText(['Private'])
  expect(await commits()).toBe(before + 1)
  expect(Object.values(await labelsIn(office, 'Notes/Private'))).toEqual(Array(30).fill('Board'))
})

test('another folder of the same name replaces files only after a question', async ({
  owner,
  office,
  dir,
}) => {
  const files = filesScreen(owner)
  mkdirSync(join(dir, '2027'))
  await expect(files.row('Finance')).toBeVisible()
  await owner.drop(writeTree(join(dir, '2027', 'Finance'), { 'Ledger.csv': 'next year' }))
  await files.press('Encrypt and add')
  await expect(files.dialog).toContainText('from somewhere else: Finance/Ledger.csv')
  await owner.expectAccessible('routine-replace')
  await files.press('Replace')
  await expect(files.messages).toContainText('1 file updated')
  expect(await withVault(office, (vault) => vault.versions())).toMatchObject([{ path: 'Finance/Ledger.csv' }])
})
