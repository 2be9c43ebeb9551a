import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest'
import { builtPage } from '../support/cli.ts'
import { type BrowserName, BROWSERS, launch, Tab } from './tab.ts'

/** Declares tests for each browser. Any of them fails if its page throws, breaks its policy or makes a request. */
export function inEachBrowser(
  declare: (
    open: (file?: string) => Promise<Tab>,
    name: BrowserName,
    running: () => Awaited<ReturnType<typeof launch>>,
  ) => void,
) {
  describe.each(BROWSERS)('in %s', (name) => {
    let running
    beforeAll(async () => void (running = await launch(name)))
    afterAll(() => running?.close())
    async function open(file = builtPage()) {
      const tab = await Tab.open(name, running, file)
      onTestFinished(async () => {
        const breaches = await tab.breaches()
        await tab.page.close()
        expect([...tab.faults, ...breaches]).toEqual([])
      })
      return tab
    }
    declare(open, name, () => running)
  })
}
