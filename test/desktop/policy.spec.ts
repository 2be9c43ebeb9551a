import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from './harness/index.ts'
import { controls, exportAll, MARKUP, withVault } from './policy-support.ts'

async function readsIn(app) {
  const { labels } = await app.call('policy.get')
  return Object.fromEntries(labels.map(({ name, reads }) => [name, reads.toSorted()]))
}

/** Leaves the button down. */
async function drawLink({ page, card }, from, to) {
  await card(from).locator('.link-start').hover()
  await page.mouse.down()
  const { x, y, width, height } = await card(to).boundingBox()
  await page.mouse.move(x + width / 4, y + height / 3, { steps: 4 })
}

test('the diagram shows who reads what, and is edited by mouse and keyboard', async ({ owner, office }) => {
  const ui = controls(owner)
  const { page, card, caption, button, dialog, diagram, impact } = ui
  await exportAll(office)
  await owner.goTo('Policy')
  await expect(card('Finance')).toContainText('3 files · 3 readers')
  await owner.expectAccessible('policy')

  await test.step('a person lights up their labels and secrets', async () => {
    await page.getByRole('option', { name: /^payroll/ }).click()
    await expect(caption).toContainText('payroll reads Finance, People and Staff: 8 files.')
    await expect(card('Board')).toContainText(/Closed to payroll$/)
    await expect(card('Finance')).toContainText(/Open to payroll Secret held$/)
    await expect(card('Staff')).toContainText(/Open to payroll$/)
    await owner.expectAccessible('policy-person')
  })

  await test.step('a cycle is refused while it is drawn', async () => {
    await drawLink(ui, 'Staff', 'Board')
    await expect(caption).toContainText('would make a circle, Board → Finance → Staff → Board')
    await page.mouse.up()
    await expect(button('Undo')).toBeDisabled()
  })

  await test.step('link and unlink by mouse', async () => {
    await drawLink(ui, 'Finance', 'People')
    await page.mouse.up()
    await expect(page.getByText('Draft: 1 edit')).toBeVisible()
    const [from, to] = [await card('Board').boundingBox(), await card('Finance').boundingBox()]
    await page.mouse.click((from.x + to.x + from.width) / 2, (from.y + from.height + to.y) / 2 - 4)
    await expect(caption).toHaveText('Board reads Finance.')
    await button('Remove link').click()
    await expect(card('Finance')).toContainText('2 readers')
  })

  await test.step('add, rename, link, unlink and undo by keyboard', async () => {
    await diagram.press('ArrowDown')
    await expect(card('Board')).toHaveAttribute('aria-pressed', 'true')
    await page.keyboard.press('n')
    await dialog.getByLabel('Name').fill(' staff')
    await page.keyboard.press('Enter')
    await expect(dialog).toContainText('There is already a label “Staff”.')
    await dialog.getByLabel('Name').fill('Legal')
    await page.keyboard.press('Enter')
    await expect(diagram).toBeFocused()
    await page.keyboard.press('F2')
    await dialog.getByLabel('Name').fill(MARKUP)
    await page.keyboard.press('Enter')
    await expect(card(MARKUP)).toBeVisible()
    await expect(page.locator('main img')).toHaveCount(0)

    await page.getByRole('combobox', { name: 'Add a label that it reads' }).pressSequentially('sta')
    await page.keyboard.press('ArrowDown')
    await page.keyboard.press('Enter')
    await button(`Stop ${MARKUP} reading Staff`).press('Enter')
    await expect(page.getByText('Draft: 6 edits')).toBeVisible()
    await page.keyboard.press('Control+z')
    await page.keyboard.press('Control+z')
    await page.keyboard.press('Control+Shift+z')
    await expect(page.getByText('Draft: 5 edits')).toBeVisible()
    await owner.expectAccessible('policy-draft')
  })

  await button('Apply…').click()
  await expect(impact).toContainText('chair loses Finance')
  await expect(impact).toContainText('auditor gains People')
  await expect(impact).toContainText(`Add the label ${MARKUP}.`)
  await expect(impact).toContainText(/of files will be re-encrypted/)
  await owner.expectAccessible('policy-apply')
  expect((await readsIn(owner)).Board).toEqual(['Finance', 'People'])
  await ui.confirm('Apply')
  await expect(page.getByText('This policy is in force')).toBeVisible()
  expect(await readsIn(owner)).toEqual({
    Board: [MARKUP, 'People'],
    Finance: ['People', 'Staff'],
    People: ['Staff'],
    Staff: [],
    [MARKUP]: ['Staff'],
  })
})

test('a draft follows changes made elsewhere, and a deleted label’s files move', async ({
  owner,
  office,
}) => {
  const ui = controls(owner)
  const { page, card, button, dialog, impact, row } = ui
  await owner.goTo('Policy')

  const file = join(office.dir, 'policy.json')
  await owner.answerDialog(file)
  await ui.choose('More policy actions', 'Export the policy document')
  await expect(page.getByText('Saved policy.json')).toBeVisible()
  const document = readFileSync(file, 'utf8')
  expect(JSON.parse(document)).toEqual(await owner.call('policy.get'))

  writeFileSync(
    file,
    JSON.stringify({
      labels: [
        { name: 'A', reads: ['B'] },
        { name: 'B', reads: ['A'] },
      ],
    }),
  )
  await owner.answerDialog(file)
  await ui.choose('More policy actions', 'Import a policy document')
  await expect(page.getByRole('alert')).toContainText(/cycle|circle/)
  await page.getByRole('alert').getByRole('button').click()
  writeFileSync(file, document.replaceAll('"Staff"', '"Everyone"'))
  await owner.drop(file)
  await expect(card('Everyone')).toContainText('Renamed')
  await card('Finance').click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Delete' }).click()

  await owner.goTo('People')
  await row('reception').click()
  await page.keyboard.press('Delete')
  await ui.confirm('Remove')
  await owner.goTo('Policy')
  await expect(page.getByText('The policy changed after you began this draft.')).toBeVisible()
  await expect(card('Everyone')).toBeInViewport()

  await button('Apply…').click()
  await expect(button('Apply')).toBeDisabled()
  await dialog.getByRole('combobox', { name: 'Move the 3 files of the deleted label Finance to' }).fill('Boa')
  await page.getByRole('option', { name: 'Board', exact: true }).last().click()
  await expect(dialog).toContainText('They will be readable by chair.')
  await expect(impact).toContainText('Rename Staff to Everyone.')
  await owner.expectAccessible('policy-delete')

  await withVault(office, (vault) => vault.changePolicy({ kind: 'remove-user', name: 'payroll' }))
  await button('Apply').click()
  await expect(dialog).toContainText('changed elsewhere a moment ago, so nothing was applied')
  await expect(impact).not.toContainText('payroll')
  await ui.confirm('Apply')
  expect((await owner.call('people.list')).map(({ name }) => name)).toEqual(['chair', 'auditor'])
  expect(await owner.call('files.stat', { path: 'Finance/Ledger.csv' })).toMatchObject({ label: 'Board' })
  expect(await owner.call('files.stat', { path: 'Staff/Handbook.md' })).toMatchObject({ label: 'Everyone' })
})

test('the plan shows drift and re-plans; a key is replaced; a template applies', async ({
  owner,
  office,
}) => {
  const ui = controls(owner)
  const { page, card, button, dialog, impact, caption } = ui
  await exportAll(office)
  const users = ['recruiter', 'trainer', 'nurse'].map((name) => ({ name, labels: ['People'] }))
  await withVault(office, (vault) => vault.changePolicy({ kind: 'import-users', users }))
  await owner.goTo('Policy')
  await page.getByRole('tab', { name: 'Key plan' }).click()
  await expect(page.getByText('2 more than the best plan needs')).toBeVisible()
  await expect(page.getByRole('table').getByRole('row')).toHaveCount(8)
  await owner.expectAccessible('policy-plan')
  await card('Staff').click()
  await expect(caption).toHaveText('The secret of Staff derives from that of Finance.')

  await button('Re-plan…').click()
  await expect(impact).toContainText('Staff gets a new key.')
  await owner.expectAccessible('policy-replan')
  await ui.confirm('Re-plan')
  await expect(page.getByText('Bundles are as small as they can be.')).toBeVisible()
  await expect(caption).toHaveText('The secret of Staff derives from that of People.')
  await owner.menu('find')
  await expect(page.getByRole('combobox')).toBeFocused()
  await page.keyboard.type('audit')
  await page.keyboard.press('Enter')
  await expect(caption).toContainText('2 secrets in their bundle')
  await button('Re-plan…').click()
  await dialog.getByText(/^All keys/).click()
  await ui.confirm('Re-plan')
  await expect(page.getByRole('row', { name: /In use/ })).toContainText('All keys')
  await owner.answerDialog(join(office.dir, 'policy.dot'))
  await ui.choose('More policy actions', 'Export a Graphviz drawing')
  await expect(page.getByText('Saved policy.dot')).toBeVisible()
  expect(readFileSync(join(office.dir, 'policy.dot'), 'utf8')).toContain('Strategy: all-keys')

  await page.getByRole('tab', { name: 'Diagram' }).click()
  await card('Staff').click()
  await button('Give it a new key…').click()
  await dialog.getByText('Re-encrypt later').click()
  await ui.confirm('Replace key')
  await expect(button('Re-encrypt now')).toBeVisible()
  expect((await owner.call('vaults.status')).exposedLabels).toEqual(['Staff'])

  await card('Staff').locator('.link-start').click()
  await expect(dialog).toHaveAccessibleName('Add a label that Staff reads')
  await ui.confirm('Cancel')

  await ui.choose('More policy actions', 'Start from a template')
  await owner.expectAccessible('policy-template')
  await ui.confirm('Use template')
  await expect(card('Engineering')).toContainText('New')
  await button('Discard').click()
  await expect(card('Engineering')).toBeHidden()
  await button('Redo').click()
  await button('Apply…').click()
  await expect(impact).toContainText('chair gains LegalEngineering')
  await ui.confirm('Apply')
  expect((await readsIn(owner)).Board).toEqual(['Engineering', 'Finance', 'Legal', 'People'])
})
