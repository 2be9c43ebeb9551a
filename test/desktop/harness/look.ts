import { join } from 'node:path'
import { expect, type Page } from '@playwright/test'
import axe from 'axe-core'

const SIZES = [
  { width: 900, height: 600 },
  { width: 1280, height: 800 },
]

async function inBothThemes(page: Page, work: (theme: string) => Promise<unknown>) {
  for (const colorScheme of ['light', 'dark'] as const) {
    // Colours are judged at rest, not halfway through a fade.
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' })
    await work(colorScheme)
  }
  await page.emulateMedia({ colorScheme: null, reducedMotion: null })
}

export async function expectAccessible(page: Page, name: string) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source)
  // Help holds the reference pages too, and a path or a generated phrase may hold any word.
  const phrases = await page.locator('.secret-words, .secret-text, [role=gridcell] code').allInnerTexts()
  const text = phrases
    .reduce((rest, phrase) => rest.replace(phrase, ''), await page.locator('body').innerText())
    .replace(/\S*[\\/]\S*/g, '')
  if (name !== 'help')
    expect(text, `jargon on ${name}`).not.toMatch(/\b(generation|drift(ed)?|object|keyring)s?\b/i)
  await inBothThemes(page, async (theme) => {
    const { violations } = await page.evaluate(() =>
      window.axe.run({ preload: false, resultTypes: ['violations'] }),
    )
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`))
    expect(serious, `axe on ${name}, ${theme}`).toEqual([])
  })
}

/** Writes `<name>-<width>-<theme>.png` into KEYGROVE_SHOTS, if that is set. */
export async function screenshot(page: Page, name: string, folder = process.env.KEYGROVE_SHOTS) {
  if (!folder) return
  for (const size of SIZES) {
    await page.setViewportSize(size)
    await inBothThemes(page, (theme) =>
      page.screenshot({ path: join(folder, `${name}-${size.width}-${theme}.png`) }),
    )
  }
}
