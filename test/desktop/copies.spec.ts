import { cpSync, existsSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { readTree, writeTree } from '../support/tree.ts'
import { confirmPhrase, expect, shownPhrase, test, withVault } from './harness/index.ts'

async function opened(launch, office) {
  const app = await launch(office)
  await app.unlock()
  await app.press('Open Head office')
  await app.page.getByRole('navigation', { name: 'Screens' }).waitFor()
  return app
}

const rowOf = ({ page }, name) => page.getByRole('listitem', { name })

test('a removal names the copies with old keys, and one action updates those that are plugged in', async ({
  launch,
  office,
  dir,
}) => {
  const [backup, auditors, payrolls] = ['backup', 'first stick', 'second stick'].map((name) =>
    join(dir, name),
  )
  await withVault(office, async (vault) => {
    await vault.share(['auditor'], auditors)
    await vault.share(['payroll'], payrolls)
    await vault.backup(backup)
  })
  const app = await opened(launch, office)
  const { page } = app
  await app.goTo('People')
  await page.getByRole('row', { name: /auditor/ }).click({ button: 'right' })
  await page.getByRole('menuitem', { name: /^Remove/ }).click()
  await expect(page.getByRole('dialog')).toContainText(auditors)
  await app.expectAccessible('copies-removal')
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Remove/ })
    .click()
  await expect.poll(async () => (await app.call('care.summary')).users).not.toContain('auditor')
  await page.keyboard.press('Escape')

  renameSync(payrolls, `${payrolls} unplugged`)
  await app.goTo('Care')
  await expect(page.getByText('Holds old keys', { exact: true })).toHaveCount(3)
  await expect(rowOf(app, /^For payroll/)).toContainText('Not plugged in')
  await rowOf(app, /^Backup/).scrollIntoViewIfNeeded()
  await app.expectAccessible('copies')
  await app.press('Update all plugged in')
  await expect(page.getByText('2 copies updated')).toBeVisible()
  await expect(rowOf(app, /^Backup/)).toContainText('Up to date')
  expect(readdirSync(auditors)).toEqual([])

  renameSync(`${payrolls} unplugged`, payrolls)
  await rowOf(app, /^For payroll/)
    .getByRole('button', { name: 'Update' })
    .click()
  await expect(page.getByRole('list', { name: 'Going out' })).toContainText('Finance')
  await app.press('Share')
  await app.press('Done')
  await expect(page.getByText('Holds old keys', { exact: true })).toHaveCount(0)

  await app.goTo('People')
  await page.getByRole('row', { name: /reception/ }).click()
  await app.press('Share to USB…')
  await app.answerDialog(payrolls)
  await app.press('Choose folder…')
  await expect(page.getByRole('dialog')).toContainText('This copy was made for payroll')
  await expect(page.getByRole('list', { name: 'Leaving' })).toContainText('Finance/')
  await app.expectAccessible('share-replacing')
  await app.press('Replace')
  await app.press('Done')
  expect(readdirSync(payrolls).filter((name) => name.endsWith('.kgbundle'))).toEqual(['reception.kgbundle'])
})

test('a backup opens read-only, gives files back, and mends the vault', async ({ launch, office, dir }) => {
  const backup = join(dir, 'backup')
  await withVault(office, async (vault) => {
    await vault.backup(backup)
    await vault.remove(['People'], { forever: true })
  })
  const before = readTree(backup)
  const app = await launch(office)
  const { page } = app
  await app.unlock()
  await app.openVault(backup)
  await expect(page.getByText('This is a backup, so it is read-only')).toBeVisible()
  await expect(app.call('files.remove', { paths: ['Staff'] })).rejects.toThrow('read-only-copy')
  await app.expectAccessible('backup-open')
  await page.getByRole('row', { name: /People/ }).click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Put back into the vault…' }).click()
  await app.expectAccessible('backup-take')
  await app.press('Put back')
  await expect(page.getByText(/files put back into the vault/)).toBeVisible()

  const shared = Object.keys(readTree(office.vault)).filter(
    (file) => file.startsWith('objects') && file in before,
  )
  for (const file of shared) rmSync(join(office.vault, file))
  await app.goTo('Care')
  await app.expectAccessible('backup-care')
  await app.press('Mend the vault')
  await expect(page.getByText('The vault is mended, and whole.')).toBeVisible()
  await app.press('Open the vault')
  await expect(page.getByText('This is a backup')).toBeHidden()
  expect(await app.readable()).toContainEqual(expect.stringMatching(/^People\//))
  expect(await app.call('vaults.status')).toMatchObject({ writable: true, notices: [] })
  expect(readTree(backup)).toEqual(before)
})

test('a vault that is behind catches up, and a backup takes the place of one that is lost', async ({
  launch,
  office,
  dir,
}) => {
  const backup = join(dir, 'backup')
  cpSync(office.vault, join(dir, 'then'), { recursive: true })
  await withVault(office, async (vault) => {
    await vault.add([writeTree(join(dir, 'late'), { file: 'late' })], { label: 'Staff' })
    await vault.backup(backup)
  })
  rmSync(office.vault, { recursive: true })
  renameSync(join(dir, 'then'), office.vault)
  const app = await opened(launch, office)
  const { page } = app
  await app.answerDialog(backup)
  await app.press('Catch up…')
  await expect(page.getByText('This copy has caught up')).toBeVisible()
  expect(await app.readable()).toContain('late/file')

  rmSync(office.vault, { recursive: true })
  await app.openVault(backup)
  await app.press('Use this copy…')
  await app.press('Yes, it is the newest')
  await expect(page.getByText('This is a backup')).toBeHidden()
  expect(await app.call('vaults.known')).toMatchObject([{ path: backup }])
  expect(await app.call('vaults.status')).toMatchObject({ writable: true, notices: [] })
})

test('after a theft the app leads through the new vault, phrase, copies and bundles', async ({
  launch,
  office,
  dir,
}) => {
  const [backup, stick, bundles] = ['backup', 'stick', 'bundles'].map((name) => join(dir, name))
  await withVault(office, async (vault) => {
    await vault.share(['auditor'], stick)
    await vault.backup(backup)
  })
  const app = await opened(launch, office)
  const { page } = app
  const files = await app.readable()
  await app.goTo('Care')
  await app.press('Move to a new vault…')
  await page.getByRole('dialog').getByText('reception').click()
  await app.expectAccessible('rekey')
  await app.press('Make the new vault')
  const words = await shownPhrase(app)
  expect(words.join(' ')).not.toBe(office.recoveryPhrase)
  await app.expectAccessible('rekey-phrase')
  await app.press('I have saved it')
  await confirmPhrase(app, words)
  expect(await app.readable()).toEqual(files)

  await app.goTo('Care')
  const steps = page.getByRole('region', { name: 'Finish moving to this vault' })
  await expect(steps.getByRole('img', { name: 'To do' })).toHaveCount(3)
  await app.expectAccessible('rekey-steps')
  await app.press('Update all plugged in')
  await expect(page.getByRole('dialog', { name: 'New words to pass on' })).toContainText('auditor')
  await app.press('Done')
  await app.answerDialog(writeTree(bundles, {}))
  await app.press('Export bundles…')
  await app.press('Done')
  expect(readdirSync(bundles).sort()).toEqual(['chair.kgbundle', 'payroll.kgbundle'])
  rmSync(office.vault, { recursive: true })
  await app.refocus()
  await expect(steps.getByRole('img', { name: 'To do' })).toHaveCount(0)
  await app.press('I have finished')
  await expect(steps).toBeHidden()
  expect(existsSync(join(dir, 'Head office', 'roots'))).toBe(true)
})
