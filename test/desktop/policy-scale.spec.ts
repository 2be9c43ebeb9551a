import { join } from 'node:path'
import { compartmentsPolicy } from '../../shared/templates.ts'
import { expect, test, withSession } from './harness/index.ts'
import { controls } from './policy-support.ts'

const TOP = 'Level 4 (A + B + C + D + E + F + G)'

/** Prints a step's time and the page's processor time in it, which bounds any freeze. Judges neither. */
async function timed(page, name, step) {
  const devtools = await page.context().newCDPSession(page)
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' })
  const start = performance.now()
  await test.step(name, step)
  const { metrics } = await devtools.send('Performance.getMetrics')
  const busy = metrics.find((metric) => metric.name === 'TaskDuration').value * 1000
  console.log(`${name}: ${Math.round(performance.now() - start)} ms, page busy ${Math.round(busy)} ms`)
  await devtools.detach()
}

test('512 labels and 5,000 people stay usable', async ({ launch, dir }) => {
  const { labels } = compartmentsPolicy(4, 7)
  const users = Array.from({ length: 5000 }, (_, i) => ({
    name: `member ${i + 1}`,
    labels: [labels[(i * 37) % labels.length].name],
  }))
  const [profile, vault] = [join(dir, 'owner'), join(dir, 'vault')]
  await withSession(profile, (session) => session.createVault(vault, { policy: { labels, users } }))
  const app = await launch({ profile })
  await app.unlock()
  await app.openVault(vault)
  const { page, card, caption, button, dialog, impact, row } = controls(app)
  const search = page.getByRole('searchbox')

  await timed(page, 'open the diagram', async () => {
    await app.goTo('Policy')
    await expect(page.locator('.tiles').first()).toBeVisible()
  })
  await timed(page, 'light up a person', async () => {
    await page.getByRole('listbox', { name: 'People' }).getByText('member 2', { exact: true }).click()
    await expect(caption).toContainText('member 2 reads')
  })
  await app.expectAccessible('policy-large')
  await timed(page, 'find a label', async () => {
    await search.fill(TOP)
    await search.press('Enter')
    await expect(card(TOP)).toBeInViewport()
  })
  expect(await page.locator('.label-card').count()).toBeLessThan(100)
  await timed(page, 'add a label', async () => {
    await button('Add a label below…').click()
    await dialog.getByLabel('Name').fill('Archive')
    await page.keyboard.press('Enter')
    await expect(card('Archive')).toBeInViewport()
  })
  await timed(page, 'preview the change', async () => {
    await button('Apply…').click()
    await expect(impact).toContainText('6 more gain Archive')
  })
  await page.keyboard.press('Escape')
  await timed(page, 'open the plan', async () => {
    await page.getByRole('tab', { name: 'Key plan' }).click()
    await expect(page.getByText('Bundles are as small as they can be.')).toBeVisible()
  })

  await timed(page, 'open the people', async () => {
    await app.goTo('People')
    await expect(page.getByText('5,000 people')).toBeVisible()
  })
  expect(await page.getByRole('row').count()).toBeLessThan(50)
  await timed(page, 'sort them', async () => {
    await button('Name').click()
    await expect(row('member 5000')).toBeInViewport()
  })
  await timed(page, 'search them', async () => {
    await search.fill('member 2345')
    await expect(page.getByText('1 person', { exact: true })).toBeVisible()
  })
  await timed(page, 'open the access report', async () => {
    await page.getByRole('tab', { name: 'Access report' }).click()
    await expect(page.getByRole('grid', { name: 'Access by person' })).toBeVisible()
  })
  await page.getByRole('tab', { name: 'People' }).click()
  await row('member 3').click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Show what they read' }).click()
  await expect(caption).toContainText('member 3 reads')
})
