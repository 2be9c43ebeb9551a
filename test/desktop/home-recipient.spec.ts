import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, typeBundleWords, withSession, withVault } from './harness/index.ts'

const tops = async (app) => [...new Set((await app.readable()).map((path) => path.split('/')[0]))]

test('a double-clicked bundle opens the vault beside it, and a renewal needs no typing', async ({
  launch,
  office,
  dir,
}) => {
  const stick = join(dir, 'stick')
  const [bundle] = (await withVault(office, (vault) => vault.share(['auditor'], stick))).bundles
  const app = await launch({ args: [bundle.file] })
  const { page } = app
  await typeBundleWords(app, bundle.passphrase.replace(/^\w+/, 'qqq'))
  await expect(page.getByRole('alert')).toContainText('Word 1')
  await app.expectAccessible('bundle-words')
  await typeBundleWords(app, bundle.passphrase.toUpperCase())
  await expect(page.getByText('Reading as auditor')).toBeVisible()
  await expect(page.getByRole('dialog')).toBeHidden()
  await expect(page.getByRole('navigation', { name: 'Screens' }).getByRole('button')).toHaveText([
    'Files',
    'Check',
  ])
  await expect(app.menu('backup')).rejects.toThrow('disabled')
  await expect(app.call('policy.get')).rejects.toThrow(/^not-owner/)
  expect(await tops(app)).toEqual(['Finance', 'Staff'])

  await app.goTo('Check')
  await app.press('Check now')
  await expect(page.getByText('Everything is whole.')).toBeVisible()
  await expect(page.getByRole('main').getByRole('button')).toHaveText([
    'Remember me…',
    'Check now',
    'Save a copy…',
    'Show folder',
  ])
  await app.expectAccessible('reader-check')

  const stale = readFileSync(bundle.file)
  await withVault(office, async (vault) => {
    await vault.changePolicy({ kind: 'rotate-label', name: 'Finance' })
    await vault.share(['auditor'], stick)
  })
  await app.refocus()
  expect([await tops(app), await app.call('vaults.notices')]).toEqual([['Finance', 'Staff'], []])
  await withVault(office, async (vault) => {
    await vault.changePolicy({ kind: 'rotate-label', name: 'Finance' })
    await vault.exportBundle('auditor', bundle.file)
  })
  await app.openVault(office.vault)
  expect(readFileSync(bundle.file)).not.toEqual(stale)
  await app.refocus()
  await app.answerDialog(bundle.file)
  await app.press('Open new bundle…')
  await expect(page.getByText('Opened with the bundle of auditor')).toBeVisible()
  await expect(page.getByText('is out of date')).toBeHidden()
  expect(await tops(app)).toEqual(['Finance', 'Staff'])
})

test('a vault with no key, a damaged bundle, and a bundle far from its vault each say what to do', async ({
  launch,
  office,
  dir,
}) => {
  const mail = join(dir, 'home', 'mail')
  mkdirSync(mail, { recursive: true })
  const bundle = await withVault(office, (vault) => vault.exportBundle('reception', join(mail, 'r.kgbundle')))
  const lines = readFileSync(bundle.file, 'utf8').split('\n')
  writeFileSync(join(mail, 'cut.kgbundle'), lines.toSpliced(-4, 1).join('\n'))
  cpSync(office.vault, join(dir, 'drive', 'Office'), { recursive: true })
  const profile = join(dir, 'reader')
  await withSession(profile, () => {})
  const app = await launch({ profile })
  const { page } = app
  await app.unlock()

  await app.drop(join(mail, 'cut.kgbundle'))
  await expect(page.getByRole('alert')).toContainText('damaged in transit')
  await app.press('OK')

  await app.answerDialog(office.vault)
  await app.press('Open a vault folder…')
  await expect(page.getByRole('dialog', { name: 'You have no key for this vault' })).toBeVisible()
  await app.expectAccessible('no-key')
  await app.answerDialog(bundle.file)
  await app.press('Open a bundle…')
  await typeBundleWords(app, bundle.passphrase)
  await expect(page.getByText('Reading as reception')).toBeVisible()
  await expect(page.getByRole('dialog')).toBeHidden()

  await app.press('Switch vault')
  await app.press('Remove Head office from this list')
  await expect(page.getByText('is off the list')).toBeVisible()
  await app.drop(bundle.file)
  await app.answerDialog(office.source)
  await app.press('Choose its folder…')
  await expect(page.getByRole('alert')).toContainText(/not a .*vault/)
  await app.expectAccessible('bundle-where')
  await app.answerDialog(join(dir, 'drive'))
  await app.press('Choose its folder…')
  await expect(page.getByRole('complementary')).toContainText('Reading as reception')
  expect(await tops(app)).toEqual(['Staff'])
})
