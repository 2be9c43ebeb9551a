/** The `test` of every desktop spec. A test fails if a page throws, breaks its CSP or asks the network. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test as base, expect } from '@playwright/test'
import { App, type LaunchOptions } from './app.ts'
import { type Office, seedOffice } from './seed.ts'
import { start } from './steps.ts'

export { expect }
export { addFiles, PASSPHRASE, seedReader, withSession, withVault } from './seed.ts'
export { confirmPhrase, shownPhrase, start, typeBundleWords } from './steps.ts'

interface Fixtures {
  /** An empty folder that is deleted after the test. */
  dir: string
  /** Starts the app, by default on a fresh profile. */
  launch: (options?: Partial<LaunchOptions>) => Promise<App>
  /** The sample office's vault, with its owner's profile. */
  office: Office
  /** The app, unlocked, with the office's vault open. */
  owner: App
}

export const test = base.extend<Fixtures>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  dir: async ({}, provide) => {
    const dir = mkdtempSync(join(tmpdir(), 'keygrove-desktop-'))
    await provide(dir)
    rmSync(dir, { recursive: true, force: true })
  },

  launch: async ({ dir }, provide, info) => {
    const apps: App[] = []
    await provide(async (options) => {
      const app = await App.launch({ profile: join(dir, `profile-${apps.length}`), ...options })
      apps.push(app)
      return app
    })
    for (const [index, app] of apps.entries()) {
      if (info.status !== info.expectedStatus)
        await app.page
          .screenshot({ path: info.outputPath(`failed-${index}.png`), timeout: 5000 })
          .catch(() => {})
      await app.close()
    }
    expect(
      apps.flatMap((app) => app.requests),
      'network requests',
    ).toEqual([])
    expect(
      apps.flatMap((app) => app.errors),
      'errors in the page',
    ).toEqual([])
  },

  office: async ({ dir }, provide) => provide(await seedOffice(dir)),

  owner: async ({ launch, office }, provide) => provide(await start(launch, office)),
})
