import { readdirSync, readFileSync, renameSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { TEMPLATES } from '../../shared/templates.ts'
import { writeTree } from '../support/tree.ts'
import { filesScreen } from './harness/files.ts'
import { addFiles, expect, start, test, withVault } from './harness/index.ts'
import { controls } from './policy-support.ts'

test('unlocking returns to the folder and the file, or to the list of vaults if the drive is away', async ({
  owner,
  office,
}) => {
  const files = filesScreen(owner)
  await files.open('Finance')
  await files.open('Invoices')
  await files.open('Invoice 0142.pdf')
  await expect(files.dialog.locator('canvas')).toBeVisible()
  for (let times = 0; times < 2; times++) {
    await owner.menu('lock')
    await owner.unlock()
    await expect(files.dialog.getByRole('heading', { name: 'Invoice 0142.pdf' })).toBeVisible()
  }
  await files.press('Close')
  await expect(files.row('Invoice 0142.pdf')).toBeVisible()

  await owner.menu('lock')
  renameSync(office.vault, join(office.source, 'away'))
  await owner.unlock()
  await expect(owner.page.getByRole('button', { name: 'Create a vault' })).toBeVisible()
})

test('a draft of the policy is kept sealed through a lock and a crash, until it is applied', async ({
  launch,
  office,
}) => {
  let app = await start(launch, office)
  let ui = controls(app)
  await app.goTo('Policy')
  await app.press('Add label')
  await ui.dialog.getByRole('textbox').fill('Merger talks')
  await app.page.keyboard.press('Enter')
  await expect(app.page.getByText('Draft: 1 edit')).toBeVisible()
  await app.menu('lock')
  await expect(app.page.getByRole('heading', { name: 'Keygrove is locked' })).toBeVisible()
  expect(await app.page.content()).not.toContain('Merger')
  await app.unlock()
  await expect(ui.card('Merger talks')).toBeVisible()
  await expect(app.page.getByText('The policy changed')).toBeHidden()
  await app.crash()
  for (const file of readdirSync(office.profile, { recursive: true, withFileTypes: true }).filter((each) =>
    each.isFile(),
  ))
    expect(readFileSync(join(file.parentPath, file.name)).includes('Merger'), file.name).toBe(false)

  await withVault(office, (vault) => vault.changePolicy({ kind: 'remove-user', name: 'auditor' }))
  app = await start(launch, office)
  ui = controls(app)
  await app.goTo('Policy')
  await expect(app.page.getByText('The policy changed after you began this draft')).toBeVisible()
  await app.press('Apply…')
  await ui.confirm('Apply')
  const { labels, users } = await app.call('policy.get')
  expect([labels.at(-1).name, users.some(({ name }) => name === 'auditor')]).toEqual(['Merger talks', false])
  await expect.poll(() => app.call('policy.draft')).toBeNull()
})

test('a change that is made during a long task waits its turn', async ({ owner, dir }) => {
  const files = filesScreen(owner)
  const large = join(writeTree(join(dir, 'scans'), { 'large.bin': '' }), 'large.bin')
  truncateSync(large, 2 ** 35)
  await owner.drop(large)
  await files.pickLabel('Staff')
  await files.press('Encrypt and add')
  const work = owner.page.getByRole('region', { name: 'Work in progress' })
  await expect(work).toContainText('Encrypting')
  await files.choose('Board', 'Rename…')
  await files.dialog.getByRole('textbox').fill('Directors')
  await owner.page.keyboard.press('Enter')
  await expect(work).toContainText('Waiting for its turn')
  await work.getByRole('button', { name: 'Cancel' }).first().click()
  await expect(files.row('Directors')).toBeVisible()
})

test('Help opens the guide with its pictures and links, also while locked', async ({ owner }) => {
  const { page } = owner
  const help = page.getByRole('dialog', { name: 'Help' })
  await owner.press('Help')
  await expect(help.getByRole('heading', { name: 'Guide', exact: true })).toBeVisible()
  await expect
    .poll(() =>
      help
        .locator('img')
        .evaluateAll((all) => all.length > 3 && all.every((each) => each.naturalWidth > 500)),
    )
    .toBe(true)
  await owner.expectAccessible('help')
  await help.getByRole('link', { name: 'If you were sent files' }).first().click()
  await expect(help.getByRole('heading', { name: 'If you were sent files', level: 1 })).toBeInViewport()
  await owner.press('Back')
  await help.getByRole('link', { name: 'With the command' }).first().click()
  await expect(help.getByRole('heading', { name: 'With the command' })).toBeInViewport()
  await owner.press('Close')
  await owner.menu('lock')
  await owner.menu('help')
  await expect(help).toContainText('recovery phrase')
})

test('a firm with long names has labels in full, in colours apart, and a diagram that can be read in a small window', async ({
  launch,
  office,
}) => {
  const clients = [
    'Harbour Bakery',
    'Northern Freight and Storage',
    'Estate of the late tenant',
    'Riverside School',
    'Mill Lane Dental',
    'Orchard Trust',
  ]
  const firm = TEMPLATES.find(({ id }) => id === 'clients').build({ clients })
  await withVault(office, async (vault) => {
    await vault.remove(['Board', 'Finance', 'People', 'Staff'])
    await vault.changePolicy({ kind: 'apply', policy: firm })
  })
  for (const name of clients) await addFiles(office, { [`${name}.txt`]: name }, name)
  const app = await start(launch, office)
  const { page } = app
  await page.setViewportSize({ width: 900, height: 600 })
  const looks = (all) =>
    all.map((each) => ({
      isCut: each.scrollWidth > each.clientWidth || each.scrollHeight > each.clientHeight + 1,
      colour: getComputedStyle(each).getPropertyValue('--hue'),
      pixels:
        (parseFloat(getComputedStyle(each).fontSize) * each.getBoundingClientRect().width) / each.offsetWidth,
    }))
  async function expectLegible(names, count) {
    await expect(names).toHaveCount(count)
    await expect(async () => {
      const found = await names.evaluateAll(looks)
      expect(found.filter(({ isCut, pixels }) => isCut || pixels < 11)).toEqual([])
      expect(new Set(found.map(({ colour }) => colour)).size).toBe(count)
    }).toPass({ timeout: 5000 })
  }
  await expectLegible(filesScreen(app).grid.locator('.label-chip'), clients.length)
  await app.expectAccessible('firm-files')
  await app.goTo('People')
  await app.expectAccessible('firm-people')
  await app.goTo('Policy')
  await app.expectAccessible('firm-policy')
  await page.setViewportSize({ width: 900, height: 600 })
  await expectLegible(page.locator('.label-card strong'), firm.labels.length)
})

test('a large vault shows its first rows while the rest loads', async ({ launch, office, dir }) => {
  const names = Array.from({ length: 20_000 }, (_, at) => [`Scan ${at}`, at === 0 ? 'first' : ''])
  const source = writeTree(join(dir, 'Archive'), Object.fromEntries(names))
  await withVault(office, (vault) => vault.add([source], { label: 'Staff' }))
  const app = await launch({ profile: office.profile })
  await app.unlock()
  await app.page.evaluate(() => {
    const seen = (window.seen = new Set())
    const note = () => {
      const row = [...document.querySelectorAll('[role=row]')].find((each) =>
        each.textContent.startsWith('Archive'),
      )
      if (row)
        seen.add(`${row.textContent.slice(0, 19)}; ${document.querySelector('.file-tally').textContent}`)
    }
    new MutationObserver(note).observe(document.body, { childList: true, subtree: true, characterData: true })
  })
  await app.openVault(office.vault)
  await expect
    .poll(() => app.page.evaluate(() => [...window.seen]))
    .toEqual(['Archive; Listing the rest…', 'ArchiveStaff5 bytes; 5 items'])
  await filesScreen(app).open('Archive')
  await expect(app.page.locator('.file-tally')).toHaveText('20,000 items')
})
