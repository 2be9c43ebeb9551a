/** Drives the Files screen. */
import type { App } from './app.ts'

export function filesScreen({ page }: App) {
  const grid = page.getByRole('grid', { name: 'Files' })
  const dialog = page.getByRole('dialog').last()
  const row = (name: string) =>
    grid.getByRole('row').filter({ has: page.locator('.file-name').getByText(name, { exact: true }) })
  return {
    grid,
    dialog,
    row,
    names: grid.locator('.file-name > :first-child'),
    search: page.getByRole('searchbox', { name: 'Search', exact: true }),
    messages: page.getByRole('region', { name: 'Messages' }),
    open: (name: string) => row(name).dblclick(),
    press: (name: string) => dialog.getByRole('button', { name, exact: true }).click(),
    /** Chooses an item of a row's context menu. */
    async choose(name: string, item: string) {
      await row(name).click({ button: 'right' })
      await page.getByRole('menuitem', { name: item, exact: true }).click()
    },
    async pickLabel(name: string, folder?: string) {
      await dialog.getByRole('button', { name: folder ? `Label of ${folder}` : /Label$/ }).click()
      await page.getByRole('option', { name, exact: true }).click()
    },
  }
}
