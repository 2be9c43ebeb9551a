/** The main job, with two fresh profiles and nothing but the window. */
import { randomBytes } from 'node:crypto'
import { cpSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { readTree, writeTree } from '../support/tree.ts'
import { filesScreen } from './harness/files.ts'
import { confirmPhrase, expect, shownPhrase, test, typeBundleWords } from './harness/index.ts'
import { controls } from './policy-support.ts'

const FOLDERS = {
  Directors: { 'Boardroom/Takeover.txt': 'The takeover is set for June.' },
  Treasury: {
    'Bookkeeping/Balances.csv': 'account,amount\nRent,1200\n',
    'Bookkeeping/Scans/Reçu №7.bin': randomBytes(700_000),
  },
  Everybody: {
    'Noticeboard/Opening hours.txt': 'We open at half past eight.',
    'Noticeboard/Blank page.txt': '',
  },
}

test('an owner encrypts folders by label and hands out a bundle, and its reader gets just their files', async ({
  launch,
  dir,
}) => {
  const [source, stick, out] = ['source', 'stick', 'out'].map((name) => join(dir, name))
  for (const folder of [stick, out]) mkdirSync(folder)
  const owner = await launch()
  const ui = controls(owner)
  const { page } = owner

  await test.step('set a passphrase and create a vault', async () => {
    await owner.unlock()
    await owner.press(/^Create a vault/)
    await page.getByLabel('Name').fill('Firm')
    await owner.electron.evaluate(({ app }, dir) => app.setPath('documents', dir), dir)
    await owner.press('Next')
    await page.getByText('My own labels').click()
    await page.getByLabel('Labels', { exact: true }).fill(Object.keys(FOLDERS).join('\n'))
    await owner.press('Create vault')
    const phrase = await shownPhrase(owner)
    await owner.press('I have saved it')
    await confirmPhrase(owner, phrase)
  })

  await test.step('order the labels and add a user', async () => {
    await owner.goTo('Policy')
    for (const [upper, lower] of [
      ['Directors', 'Treasury'],
      ['Treasury', 'Everybody'],
    ]) {
      await ui.card(upper).locator('.link-start').dragTo(ui.card(lower), { steps: 4 })
    }
    await owner.press('Apply…')
    await ui.confirm('Apply')

    await owner.goTo('People')
    await ui.button('Add person').first().click()
    await ui.dialog.getByLabel('Name').fill('accountant')
    await ui.dialog.getByText('Treasury', { exact: true }).click()
    await expect(ui.impact).toContainText('accountant gains')
    await ui.confirm('Add')
  })

  await test.step('encrypt a folder under each label', async () => {
    const files = filesScreen(owner)
    for (const [label, contents] of Object.entries(FOLDERS)) {
      const [top] = Object.keys(contents)[0].split('/')
      await owner.answerDialog(join(writeTree(source, contents), top))
      await owner.menu('add-folder')
      await files.pickLabel(label)
      await files.press('Encrypt and add')
      await expect(files.row(top)).toContainText(label)
    }
  })

  const bundle = join(stick, 'accountant.kgbundle')
  const words = await test.step('export the bundle to a stick', async () => {
    await owner.goTo('People')
    await ui.row('accountant').click()
    await owner.answerDialog(bundle)
    await owner.press('Export bundle…')
    return ui.dialog.locator('.secret-text').innerText()
  })
  await owner.close()
  cpSync(join(dir, 'Firm'), join(stick, 'Firm'), { recursive: true })

  const reader = await launch({ args: [bundle] })
  await test.step('read as the recipient', async () => {
    const files = filesScreen(reader)
    await typeBundleWords(reader, words)
    await expect(files.names).toHaveText(['Bookkeeping', 'Noticeboard'])
    expect(await reader.page.content()).not.toMatch(/Directors|Boardroom/)

    await reader.answerDialog(out)
    await reader.press('Extract…')
    await files.press('Choose folder…')
    await expect(files.messages).toContainText('4 files extracted')
    const { 'Boardroom/Takeover.txt': _closed, ...readable } = readTree(source)
    expect(readTree(out)).toEqual(readable)

    await files.search.fill('hours')
    await files.open('Opening hours.txt')
    await expect(files.dialog).toContainText('We open at half past eight.')
    await expect(reader.call('files.stat', { path: 'Boardroom/Takeover.txt' })).rejects.toThrow(/^no-access/)
  })
  await reader.close()

  const inTheClear = /Directors|Treasury|Everybody|Boardroom|Bookkeeping|Takeover|Opening hours|half past/i
  for (const folder of [stick, owner.profile, reader.profile]) {
    for (const [path, bytes] of Object.entries(readTree(folder)))
      expect(inTheClear.test(path + bytes.toString('latin1').replaceAll('\0', '')), path).toBe(false)
  }
})
