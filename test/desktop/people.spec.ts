import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, withSession } from './harness/index.ts'
import { controls, exportAll, MARKUP } from './policy-support.ts'

/** The top folders that a recipient sees with a bundle and its words. */
function opens(profile, bundle, words, vault) {
  return withSession(profile, async (session) => {
    await session.importBundle(bundle, words)
    const files = await (await session.open(vault)).list()
    return [...new Set(files.map(({ path }) => path.split('/')[0]))]
  })
}

test('bundles are exported, shared, lost and revoked', async ({ owner, office, dir }) => {
  const ui = controls(owner)
  const { page, row, button, dialog, impact } = ui
  const prints = await owner.capturePrints()
  const folder = (name) => mkdirSync(join(dir, name), { recursive: true })
  await owner.goTo('People')
  await expect(row('auditor')).toContainText('Never exported')

  const bundle = join(dir, 'auditor.kgbundle')
  await row('auditor').click()
  await owner.answerDialog(bundle)
  await button('Export bundle…').click()
  const words = await dialog.locator('.secret-text').innerText()
  await owner.expectAccessible('people-bundle')
  await button('Copy').click()
  await expect.poll(() => owner.electron.evaluate(({ clipboard }) => clipboard.readText())).toBe(words)
  await button('Print').click()
  await expect.poll(prints).toEqual([expect.stringContaining(words)])
  await ui.confirm('Done')
  await expect(row('auditor')).toContainText('Current')
  expect(await opens(join(dir, 'auditor'), bundle, words, office.vault)).toEqual(['Finance', 'Staff'])

  await test.step('share to a stick', async () => {
    const stick = folder('stick')
    await row('reception').click()
    await button('Share to USB…').click()
    await owner.expectAccessible('people-share')
    await owner.answerDialog(stick)
    await button('Choose folder…').click()
    await owner.expectAccessible('share-preview')
    await owner.press('Share')
    const shown = await dialog.locator('.secret-text').innerText()
    await ui.confirm('Done')
    expect(readdirSync(stick).sort()).toEqual([
      'Open files.html',
      'README.txt',
      'reception.kgbundle',
      'vault',
    ])
    const seen = opens(join(dir, 'reception'), join(stick, 'reception.kgbundle'), shown, join(stick, 'vault'))
    expect(await seen).toEqual(['Staff'])
  })

  await test.step('a lost bundle gets a new passphrase', async () => {
    await row('auditor').click({ button: 'right' })
    await page.getByRole('menuitem', { name: 'Lost bundle' }).click()
    await expect(impact).toContainText('Finance and Staff get new keys.')
    await ui.confirm('Replace keys')
    await expect(row('auditor')).toContainText('Needs renewing')
    await expect(page.getByText('auditor and reception need a new bundle to open')).toBeVisible()
    await owner.expectAccessible('people')

    await page.getByRole('grid').press('Escape')
    const all = folder('all')
    await owner.answerDialog(all)
    await button('Export all bundles…').click()
    await expect(dialog.locator('code')).toHaveCount(4)
    await owner.expectAccessible('people-bundles')
    const passphrases = await dialog.locator('code').allInnerTexts()
    expect(passphrases).not.toContain(words)
    await button('Print a page for each').click()
    await expect.poll(async () => (await prints())[1]).toMatch(new RegExp(passphrases.join('.*')))
    await ui.confirm('Done')
    expect(readdirSync(all)).toHaveLength(4)
    await expect(page.getByRole('grid').getByText('Current')).toHaveCount(4)
  })

  await row('auditor').click()
  await row('payroll').click({ modifiers: ['Control'] })
  await ui.choose('More for the selected people', 'Remove')
  await expect(impact).toContainText('auditor loses FinanceStaff')
  await owner.expectAccessible('people-remove')
  await ui.confirm('Remove')
  await expect(page.getByText('2 people', { exact: true })).toBeVisible()
  expect(await owner.call('vaults.status')).toMatchObject({ users: 2, exposedBytes: 0, renew: ['reception'] })
})

test('people are added, edited, imported, found and reported', async ({ owner, office, dir }) => {
  const ui = controls(owner)
  const { page, row, button, dialog, impact } = ui
  await exportAll(office)
  await owner.goTo('People')

  await button('Add person').click()
  await dialog.getByLabel('Name').fill('Chair')
  await expect(dialog).toContainText('There is already a person “chair”.')
  await dialog.getByLabel('Name').fill('temp')
  await dialog.getByText('People', { exact: true }).click()
  await expect(impact).toContainText('temp gains PeopleStaff')
  await owner.expectAccessible('people-add')
  await ui.confirm('Add')
  await row('temp').dblclick()
  await dialog.getByLabel('Name').fill(MARKUP)
  await dialog.getByText('Finance', { exact: true }).click()
  await expect(impact).toContainText(`${MARKUP} gains Finance`)
  await ui.confirm('Save')
  await expect(row(MARKUP)).toContainText('PeopleFinance')
  await expect(page.locator('main img')).toHaveCount(0)

  await test.step('import', async () => {
    const table = join(dir, 'staff.csv')
    writeFileSync(table, 'name,labels\nintern,Staff\nclerk,Finanse\n')
    await button('Import…').click()
    await owner.answerDialog(table)
    await button('Choose file…').click()
    await expect(dialog).toContainText('Finanse 1 row, close to Finance')
    await expect(button('Continue')).toBeDisabled()
    writeFileSync(table, 'name,labels\n=1+1,Staff\nAuditor,staff\nchair,Board\n')
    await page.evaluate(() => window.dispatchEvent(new Event('focus')))
    await button('Continue').click()
    await expect(dialog).toContainText('1 new, 1 changed, 1 unchanged.')
    await expect(impact).toContainText('auditor loses Finance')
    await owner.expectAccessible('people-import-preview')
    expect(await owner.call('people.list')).toHaveLength(5)
    await ui.confirm('Import')
    await owner.call('app.choose', { kind: 'file', title: 'The next dialog' })
    expect(await owner.electron.evaluate(() => globalThis.startedIn)).toBe(dir)
    await expect(row('=1+1')).toContainText('Never exported')
  })

  await owner.menu('find')
  await expect(page.getByRole('searchbox')).toBeFocused()
  await page.keyboard.type('STAFF')
  await expect(page.getByText('3 people', { exact: true })).toBeVisible()
  await ui.select('Show', 'Never exported')
  await expect(page.getByText('1 person', { exact: true })).toBeVisible()

  await test.step('the access report', async () => {
    await page.getByRole('tab', { name: 'Access report' }).click()
    await expect(row('payroll')).toContainText('FinancePeopleStaff8')
    await owner.expectAccessible('people-report')
    const file = join(dir, 'report.csv')
    await owner.answerDialog(file)
    await ui.choose('Export CSV', 'A row for each person')
    await expect(page.getByText('Saved report.csv')).toBeVisible()
    expect(readFileSync(file, 'utf8')).toContain("\r\n'=1+1,Staff,Staff,3,")

    await row('reception').dblclick()
    await owner.answerDialog(join(office.vault, 'report.csv'))
    await button('Export their files as CSV…').click()
    await expect(page.getByText("inside the vault's own folder")).toBeVisible()
    await owner.answerDialog(file)
    await button('Export their files as CSV…').click()
    await expect
      .poll(() => readFileSync(file, 'utf8').match(/^\w+\//gm))
      .toEqual(['Staff/', 'Staff/', 'Staff/'])
    await page.keyboard.press('Escape')

    await ui.select('View', 'By label')
    await expect(row('Finance')).toContainText(`chair, payroll and ${MARKUP}`)
    await ui.select('View', 'By file')
    await page.getByRole('searchbox').fill('strategy')
    await expect(row('Board/Strategy.pdf')).toContainText(/Boardchair$/)
    await owner.expectAccessible('people-report-files')
  })
})
