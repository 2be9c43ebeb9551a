import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { randomBytes } from 'node:crypto'
import { join } from 'node:path'
import { writeTree } from '../support/tree.ts'
import { expect, test, withSession, withVault } from './harness/index.ts'
import { syncClient } from '../support/sync.ts'

function objectsOf(vault) {
  const entries = readdirSync(join(vault, 'objects'), { recursive: true, withFileTypes: true })
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name))
}

/** Adds a file that is far larger than anything else in the vault, so that its pack can be found. */
async function addScan(office) {
  const file = join(office.dir, 'scan.bin')
  writeFileSync(file, randomBytes(2_000_000))
  await withVault(office, (vault) => vault.add([file], { label: 'Staff' }))
}

const packOfScan = (vault) => objectsOf(vault).find((file) => statSync(file).size > 2_000_000)

test('an owner finishes re-encrypting, backs up, finds damage and repairs it', async ({
  launch,
  office,
  dir,
}) => {
  await addScan(office)
  await withVault(office, async (vault) => {
    await vault.exportBundle('chair', join(dir, 'leaver.kgbundle'))
    await vault.changePolicy({ kind: 'remove-user', name: 'chair' }, { defer: true })
  })
  const app = await launch(office)
  const { page } = app
  await app.unlock()
  await app.press('Open Head office')
  await app.goTo('Care')
  await expect(page.getByRole('region', { name: 'Finish taking access away' })).toContainText('2.1 MB')
  await expect(page.getByRole('button', { name: 'Restore this copy…' })).toBeHidden()
  await app.expectAccessible('care')
  await app.press('Re-encrypt now')
  await expect(page.getByText(/Old keys still open/)).toHaveCount(0)
  expect((await app.call('vaults.status')).exposedBytes).toBe(0)

  await app.answerDialog(dir)
  await app.menu('backup')
  await expect(page.getByText(/Backed up .* MB/)).toBeVisible()
  expect(objectsOf(join(dir, 'Head office backup'))).toHaveLength(objectsOf(office.vault).length)
  await app.press('Update')
  await expect(page.getByText('was up to date')).toBeVisible()
  rmSync(join(dir, 'Head office backup'), { recursive: true })

  const [root] = readdirSync(join(office.vault, 'roots'))
  writeFileSync(join(office.vault, 'roots', root), 'overwritten')
  await app.press('Check now')
  await expect(page.getByText('damaged, but no file is lost')).toBeVisible()
  await app.press('Repair…')
  await app.press('Repair')
  await expect(page.getByText('Repaired. Everything is whole.')).toBeVisible()

  const pack = packOfScan(office.vault)
  const copy = `${objectsOf(office.vault).find((file) => file !== pack)} (conflicted copy)`
  writeFileSync(copy, readFileSync(copy.replace(' (conflicted copy)', '')))
  rmSync(pack)
  await app.goTo('Files')
  await app.refocus()
  await page.getByRole('status').filter({ hasText: 'is missing' }).getByRole('button').click()
  await expect(page.getByRole('list', { name: 'Affected files' })).toContainText('scan.bin')
  await app.expectAccessible('care-findings')
  await app.press('Repair…')
  await page.getByText(/^Give up the/).click()
  await page.getByText(/^Delete 1 leftover/).click()
  await app.expectAccessible('care-repair')
  await app.press('Repair')
  await expect(page.getByRole('dialog', { name: 'The repair is done' })).toContainText('scan.bin')
  await app.press('Done')
  await expect(page.getByText('Repaired. Everything is whole.')).toBeVisible()
  expect(existsSync(copy)).toBe(false)
  expect(await app.readable()).not.toContain('scan.bin')
})

test('the phrase recovers a vault on a new computer, and an older copy is restored', async ({
  launch,
  office,
  dir,
}) => {
  await addScan(office)
  const older = join(dir, 'older')
  cpSync(office.vault, older, { recursive: true })
  rmSync(packOfScan(older))
  await withVault(office, (vault) => vault.changePolicy({ kind: 'remove-user', name: 'auditor' }))
  const profile = join(dir, 'new-computer')
  await withSession(profile, () => {})
  const app = await launch({ profile })
  const { page } = app
  await app.unlock()

  await app.press('Recover with a phrase…')
  await app.answerDialog(office.vault)
  await app.press('Choose…')
  await page.getByLabel('Recovery phrase').fill(office.recoveryPhrase.replace(/ \w+$/, ''))
  await app.press('Recover')
  await expect(page.getByRole('alert')).toContainText('23 were given')
  await app.expectAccessible('recover')
  await page.getByLabel('Recovery phrase').fill(office.recoveryPhrase)
  await app.press('Recover')
  const question = page.getByRole('dialog', { name: 'Is this the newest copy?' })
  await expect(question).toContainText('chair, payroll and reception')
  await app.expectAccessible('confirm-newest')
  await page.keyboard.press('Escape')
  expect((await app.call('vaults.status')).writable).toBe(false)
  await app.press('Review this copy…')
  await app.press('Yes, it is the newest')
  await expect(page.getByRole('button', { name: 'Review this copy…' })).toBeHidden()
  await expect.poll(async () => (await app.call('vaults.status')).writable).toBe(true)

  await app.answerDialog(older)
  await app.menu('open-vault')
  await expect(page.getByText('This is an older copy')).toBeVisible()
  await app.expectAccessible('older-copy')
  await app.press('Restore…')
  await page.getByRole('dialog').getByText('auditor').click()
  await expect(page.getByRole('list', { name: 'Unreadable' })).toContainText('scan.bin')
  await expect(page.getByRole('button', { name: 'Restore', exact: true })).toBeDisabled()
  await page.getByText('Go on without them').click()
  await app.expectAccessible('restore')
  await app.press('Restore')
  await expect(page.getByRole('dialog', { name: '3 people need a new bundle' })).toContainText('scan.bin')
  expect(await app.call('vaults.status')).toMatchObject({ writable: true, notices: [] })
  expect((await app.call('care.summary')).users).toEqual(['chair', 'payroll', 'reception'])
})

test('the banner of a partial copy leads to the full one, and that of a fork to both branches', async ({
  launch,
  office,
  dir,
}) => {
  const [stick, laptop] = [join(dir, 'stick'), join(dir, 'laptop')]
  await withVault(office, (vault) => vault.share(['reception'], stick))
  cpSync(office.vault, laptop, { recursive: true })
  const sync = syncClient(office.vault, laptop)
  const notes = writeTree(join(dir, 'notes'), { 'here.txt': 'one', 'there.txt': 'two' })
  await withVault(office, (vault) => vault.add([join(notes, 'here.txt')], { label: 'Staff' }))
  await withSession(join(dir, 'second-computer'), async (session) => {
    await session.recover(laptop, office.recoveryPhrase)
    const vault = await session.open(laptop)
    await vault.confirmNewest()
    await vault.add([join(notes, 'there.txt')], { label: 'Staff' })
    await vault.changePolicy({ kind: 'add-user', name: 'newcomer', labels: ['Finance'] })
  })
  sync()
  const app = await launch(office)
  const { page } = app
  await app.unlock()

  await app.openVault(stick)
  await expect(page.getByText('This is a partial copy')).toBeVisible()
  await app.answerDialog(office.vault)
  await app.press('Open another copy…')
  await expect(page.getByText('This copy has forked')).toBeVisible()
  await app.press('Restore…')
  const preview = page.getByRole('group', { name: 'From the other copy' })
  await expect(preview).toContainText('there.txt')
  await expect(preview).toContainText('newcomer')
  await app.expectAccessible('join')
  await app.press('Restore')
  await expect(page.getByText(/^Restored/)).toBeVisible()
  await expect(page.getByText('This copy has forked')).toBeHidden()
  expect((await app.readable()).filter((path) => /^t?here/.test(path))).toHaveLength(2)
})
