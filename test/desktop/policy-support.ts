/** What the specs of the policy and people screens do again and again. */
import { join } from 'node:path'
import type { App } from './harness/app.ts'
import { expect, withSession } from './harness/index.ts'

export const MARKUP = '<img src=x onerror=alert(1)>'

/** Works on the office's vault from outside the app, as the command would. */
export function withVault(office, work) {
  return withSession(office.profile, async (session) => work(await session.open(office.vault)))
}

/** Once bundles are out, taking access away rotates keys. */
export function exportAll(office) {
  return withVault(office, (vault) => vault.exportBundles('all', join(office.dir, 'issued')))
}

export function controls({ page }: App) {
  const dialog = page.getByRole('dialog')
  const button = (name: string) => page.getByRole('button', { name, exact: true })
  return {
    page,
    dialog,
    button,
    impact: page.getByRole('group', { name: 'What will happen' }),
    diagram: page.getByRole('application', { name: 'Diagram of labels' }),
    caption: page.locator('.diagram-caption'),
    card: (name: string) =>
      page.locator('.label-card').filter({ has: page.locator('strong').getByText(name, { exact: true }) }),
    row: (name: string) => page.getByRole('row').filter({ has: page.getByText(name, { exact: true }) }),
    async choose(menu: string, item: string) {
      await button(menu).click()
      await page.getByRole('menuitem', { name: item }).click()
    },
    async select(label: string, option: string) {
      await page.getByRole('button', { name: new RegExp(`. ${label}$`) }).click()
      await page.getByRole('option', { name: option }).click()
    },
    /** Presses a dialog's button, and waits for the dialog to go. */
    async confirm(name: string) {
      await dialog.getByRole('button', { name, exact: true }).click()
      await expect(dialog).toBeHidden()
    },
  }
}
