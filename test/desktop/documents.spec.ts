import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pdfText } from '../../main/documents/pdf.ts'
import { pdf } from '../../main/sample/media.ts'
import { officeDocuments, withParts, written } from '../support/documents.ts'
import { filesScreen } from './harness/files.ts'
import { addFiles, expect, seedReader, start, test } from './harness/index.ts'

/** The match that Find has chosen, and whether it is in view. Runs in the page. */
function chosen() {
  const [range] = CSS.highlights.get('current-match') ?? []
  const [box, view] = [range, document.querySelector('[role=document]')].map((each) =>
    each?.getBoundingClientRect(),
  )
  return range && { text: String(range), isInView: box.top >= view.top && box.bottom <= view.bottom }
}

const textOf = async (paper) => (await pdfText(new Uint8Array(paper))).text
const pagesIn = (paper) => paper.toString('latin1').match(/\/Type \/Page\b/g).length

test('Word, Excel, CSV, mail and zips are shown, searched and printed, and nothing in them runs or loads', async ({
  launch,
  office,
  dir,
}) => {
  await addFiles(office, {
    ...officeDocuments(),
    'Long.csv': Array.from({ length: 1800 }, (_, at) => `${at + 1},Entry ${at + 1},${at * 7}.50`).join('\n'),
    'Report.pdf': pdf(
      Array.from({ length: 30 }, (_, at) => [`Chapter ${at + 1}`, at % 13 === 12 ? 'Overdue fees' : 'Paid']),
    ),
    'Swollen.docx': withParts(written('agreement.docx'), { 'word/styles.xml': Buffer.alloc(17 << 20, ' ') }),
  })
  const app = await start(launch, office)
  const { page } = app
  const files = filesScreen(app)
  const { dialog } = files
  const [contents, find] = [dialog.getByRole('document'), dialog.getByRole('searchbox', { name: 'Find' })]
  const printed = await app.capturePaper()
  async function next(name) {
    await files.press('Next file')
    await expect(dialog.getByRole('heading', { name, exact: true })).toBeVisible()
  }
  async function expectFound(tally, text) {
    await expect(dialog.locator('.find-tally')).toHaveText(tally)
    await expect.poll(() => page.evaluate(chosen)).toEqual({ text, isInView: true })
  }
  async function print() {
    await files.press('Print')
    const paper = await printed()
    if (process.env.KEYGROVE_SHOTS)
      writeFileSync(join(process.env.KEYGROVE_SHOTS, `paper-${Date.now()}.pdf`), paper)
    return paper
  }

  await files.open('Agreement.docx')
  await expect(contents).toContainText('2.1 The notice period is ninety days.')
  await expect(contents.getByRole('cell', { name: 'Monthly rent' })).toHaveAttribute('colspan', '2')
  await expect
    .poll(() => contents.getByAltText('Floor tiles').evaluate((picture) => picture.naturalWidth))
    .toBe(160)
  await expect(contents).toContainText('Picture not shown: Linked plan')
  await app.expectAccessible('preview-word')
  await page.keyboard.press('Control+f')
  await page.keyboard.type('TENANT')
  await expectFound('1 of 3', 'tenant')
  await find.press('Shift+Enter')
  await expectFound('3 of 3', 'tenant')
  await find.fill('cafe at hauptstrasse')
  await expectFound('1 of 1', 'café at Hauptstraße')
  expect(await textOf(await print())).toMatch(
    /^This document has tracked changes.*\nPrivileged and confidential\n[^]*ninety days[^]*Matter 2026-117\s*$/,
  )

  await next('Agreement.pdf')
  await find.fill('house rules')
  await expectFound('1 of 1', 'house rules')
  await app.expectAccessible('preview-pdf-find')
  expect(pagesIn(await print())).toBe(2)

  await next('Archive.zip')
  await expect(contents.getByRole('row').last()).toContainText('../<b>Odd</b>.exe')
  await app.expectAccessible('preview-zip')
  await next('Ledger.csv')
  await expect(contents.getByRole('cell', { name: 'Lease, Zürich café' })).toBeVisible()
  await next('Ledger.xlsx')
  await expect(contents.getByRole('cell', { name: '1,550.50' })).toBeVisible()
  await app.expectAccessible('preview-workbook')
  await files.press('Costs')
  expect(await textOf(await print())).toMatch(/^Costs\n[^]*Court fee 85.00/)
  await find.fill('discount')
  await expectFound('1 of 1', 'Discount')
  await expect(dialog.getByRole('button', { name: 'Notes (hidden)' })).toHaveAttribute('aria-pressed', 'true')

  await next('Letter.eml')
  await expect(contents).toContainText('Kanzlei Zürich')
  await contents.getByText('enclosed').click()
  await expect(contents.getByAltText('Logo')).toBeVisible()
  await expect(contents.locator('a, script, iframe, form, video, style, link, [background]')).toHaveCount(0)
  await app.expectAccessible('preview-mail')
  await app.press(/^Signed\.pdf/)
  await expect(dialog.getByRole('group', { name: 'Page 1', exact: true })).toContainText('Lease agreement')
  await app.expectAccessible('preview-attachment')
  await app.answerDialog(join(dir, 'saved.pdf'))
  await files.press('Save attachment')
  await expect(files.messages).toContainText('Saved “saved.pdf”')
  expect(readFileSync(join(dir, 'saved.pdf'))).toEqual(written('agreement.pdf'))
  await files.press('Back to the mail')
  await app.press(/^Earlier\.eml/)
  await app.press(/^Fees\.xlsx/)
  await expect(contents).toContainText('Fees for 2026')
  expect(await page.title()).toBe('Keygrove')

  await next('Long.csv')
  await expect(dialog).toContainText('Rows 1 to 500 of 1,800')
  await find.fill('entry 1777')
  await expectFound('1 of 1', 'Entry 1777')
  await expect(dialog).toContainText('Rows 1,501 to 1,800')
  await next('Report.pdf')
  await find.fill('overdue')
  await expectFound('1 of 2', 'Overdue')
  await files.press('Next match')
  await expectFound('2 of 2', 'Overdue')
  await expect(dialog.getByRole('group', { name: 'Page 26', exact: true })).toBeVisible()
  await next('Swollen.docx')
  await expect(dialog).toContainText('The file unzips to more than the limit of 16 MiB.')
})

test('a search goes from names to contents, can be cancelled, and leaves nothing after a lock', async ({
  launch,
  office,
}) => {
  await addFiles(office, officeDocuments())
  const app = await start(launch, office)
  const { page } = app
  const files = filesScreen(app)
  await files.search.fill('zurich')
  await expect(page.getByRole('heading', { name: 'No name matches' })).toBeVisible()
  await app.press('Search inside files')
  await expect(files.grid.locator('mark')).toHaveText(['Zürich', 'Zürich', 'Zürich'])
  await expect(page.locator('.listing-bar')).toContainText(
    /Searched inside \d+ files\. Could not look into \d of them/,
  )
  await app.expectAccessible('search-inside')
  await app.press('Which?')
  await expect(files.dialog).toContainText('Archive.zip: it is of a kind that search cannot read')
  await app.expectAccessible('search-unread')
  await files.press('Close')
  await files.open('Ledger.xlsx')
  await expect.poll(() => page.evaluate(chosen)).toEqual({ text: 'Zürich', isInView: true })
  await files.press('Close')
  await app.call('files.remove', { paths: ['Ledger.csv'] })
  await expect(files.grid.locator('mark')).toHaveCount(2)

  await addFiles(
    office,
    Object.fromEntries(Array.from({ length: 1500 }, (_, at) => [`${at}.docx`, written('agreement.docx')])),
  )
  await files.search.fill('cellar')
  await files.search.press('Enter')
  await expect(page.getByRole('region', { name: 'Work in progress' })).toContainText(
    /Reading · [\d,]+ of 1,5\d\d items/,
  )
  await app.press('Cancel')
  await expect(page.getByText('These match by name.')).toBeVisible()

  await files.search.press('Enter')
  await app.menu('lock')
  await app.unlock()
  await expect(files.row('Finance')).toBeVisible()
  expect(await page.content()).not.toContain('cellar')
  await expect(files.search).toHaveValue('')
})

test('a reader sees what is new since the last visit, also after a lock', async ({ launch, office }) => {
  const { profile } = await seedReader(office, 'auditor')
  const app = await start(launch, { profile, vault: office.vault })
  const { page } = app
  const [files, bar] = [filesScreen(app), page.locator('.listing-bar')]
  await expect(bar).toContainText('Changed most recently')
  await app.press('Switch vault')
  await addFiles(office, { 'Budget.txt': 'new', 'Notice.txt': 'new' })
  await addFiles(office, { 'Salaries.txt': 'new' }, 'People')
  await app.press('Open Head office')
  await expect(bar).toContainText('2 files are new or changed since your last visit.')
  await expect(files.row('Budget.txt')).toContainText('New')
  await app.expectAccessible('news')
  await app.menu('lock')
  await app.unlock()
  await app.press('Show them')
  await expect(files.names).toHaveText(['Notice.txt', 'Budget.txt'])
  await app.expectAccessible('news-listed')
  await app.press('Mark as seen')
  await expect(files.row('Finance')).toBeVisible()
  await expect(bar).toBeHidden()
  await expect(files.grid.getByText('New', { exact: true })).toHaveCount(0)
})
