/** Steps that several specs take, each through the window alone. */
import { expect } from '@playwright/test'
import type { App } from './app.ts'

export function shownPhrase(app: App) {
  const words = app.page.getByRole('group', { name: 'Recovery phrase' }).getByRole('listitem')
  return expect(words)
    .toHaveCount(24)
    .then(() => words.allTextContents())
}

/** Types the words that "Check your copy" asks for. */
export async function confirmPhrase(app: App, words: string[]) {
  const dialog = app.page.getByRole('dialog', { name: 'Check your copy' })
  await expect(dialog.getByRole('textbox')).toHaveCount(3)
  for (const label of await dialog.locator('label').allTextContents())
    await dialog.getByLabel(label, { exact: true }).fill(words[Number(label.replace('Word ', '')) - 1])
  await app.press('Finish')
  await expect(dialog).toBeHidden()
}

export async function typeBundleWords(app: App, words: string) {
  const field = app.page.getByLabel('The bundle’s seven words')
  await field.fill(words)
  await field.press('Enter')
}

/** The app on a profile, unlocked, with a vault open. */
export async function start(launch, { profile, vault }, env?): Promise<App> {
  const app = await launch({ profile, env })
  await app.unlock()
  await app.openVault(vault)
  return app
}
