/** Debian's Chromium and Firefox on a `file:` page. */
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { pathToFileURL } from 'node:url'
import axe from 'axe-core'
import puppeteer, { type Browser, type Page } from 'puppeteer-core'
import { dropFiles } from '../support/drops.ts'

export const BROWSERS = ['chromium', 'firefox'] as const
export type BrowserName = (typeof BROWSERS)[number]

const PROGRAMS = {
  chromium: ['chromium', 'chromium-browser', 'google-chrome'],
  firefox: ['firefox-esr', 'firefox'],
}

function find(name: BrowserName) {
  const found =
    process.env[`KEYGROVE_${name.toUpperCase()}`] ??
    execFileSync('sh', ['-c', `${PROGRAMS[name].map((each) => `command -v ${each}`).join(' || ')} || true`], {
      encoding: 'utf8',
    }).trim()
  if (!found)
    throw new Error(`${name} is not on the PATH; install it, or set KEYGROVE_${name.toUpperCase()}.`)
  return found
}

export async function launch(name: BrowserName, options = {}) {
  const downloads = mkdtempSync(join(tmpdir(), 'keygrove-downloads-'))
  const browser = await puppeteer.launch({
    executablePath: find(name),
    defaultViewport: { width: 1100, height: 700 },
    ...(name === 'chromium'
      ? {
          args: process.getuid?.() === 0 ? ['--no-sandbox'] : [],
          downloadBehavior: { policy: 'allow', downloadPath: downloads },
        }
      : {
          browser: 'firefox',
          extraPrefsFirefox: {
            'browser.download.folderList': 2,
            'browser.download.dir': downloads,
            'browser.download.alwaysOpenPanel': false,
            // Firefox would show a saved PDF in a new tab, and stop drawing the page behind it.
            'pdfjs.disabled': true,
          },
        }),
    ...options,
  })
  return {
    browser,
    downloads,
    close: () => browser.close().finally(() => rmSync(downloads, { recursive: true, force: true })),
  }
}

export function filesBelow(folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
}

export class Tab {
  page!: Page
  /** Requests for anything but the page and its own data, and uncaught errors. */
  faults: string[] = []
  name!: BrowserName
  downloads!: string

  static async open(
    name: BrowserName,
    { browser, downloads }: { browser: Browser; downloads: string },
    file: string,
  ) {
    const tab = Object.assign(new Tab(), { name, downloads, page: await browser.newPage() })
    const url = pathToFileURL(file).href
    tab.page.setDefaultTimeout(Number(process.env.BROWSER_PATIENCE_MS ?? 30_000))
    tab.page.on(
      'request',
      (request) =>
        request.url() === url ||
        /^(data|blob):/.test(request.url()) ||
        tab.faults.push(`request: ${request.url()}`),
    )
    tab.page.on('pageerror', (error) => tab.faults.push(`error: ${error.message}`))
    await tab.page.goto(url)
    await tab.page.evaluate(() => {
      window.breaches = []
      addEventListener('securitypolicyviolation', (event) => window.breaches.push(event.violatedDirective))
    })
    await tab.see('Open your files')
    return tab
  }

  breaches() {
    return this.page.evaluate(() => window.breaches?.splice(0) ?? [])
  }

  async choose(...files: string[]) {
    await (await this.page.waitForSelector('input[type=file]:not([webkitdirectory])'))!.uploadFile(...files)
  }

  /** A test cannot hand Firefox a folder, so there its files are chosen one by one. */
  async chooseFolder(folder: string) {
    if (this.name === 'firefox') return this.choose(...filesBelow(folder))
    await (await this.page.waitForSelector('input[webkitdirectory]'))!.uploadFile(folder)
  }

  async typeWords(words: string) {
    await this.page.waitForSelector('.banner')
    await this.fill('input[type=password]', words)
    await this.page.keyboard.press('Enter')
  }

  see(text: string) {
    return this.#until(`"${text}"`, (text) => document.body.innerText.includes(text), text)
  }

  #until(what: string, test, ...args) {
    return this.page.waitForFunction(test, { polling: 20 }, ...args).catch(async () => {
      throw new Error(`${what} did not appear in:\n${await this.text()}\n${this.faults.join('\n')}`)
    })
  }

  async fill(selector: string, text: string) {
    await (await this.page.waitForSelector(selector))!.evaluate((input) => (input.focus(), input.select()))
    await this.page.keyboard.type(text)
  }

  text(selector = 'body') {
    return this.page.$eval(selector, (element) => element.innerText)
  }

  /** The last one, which is that of the topmost dialog. */
  async find(selector: string, name: string) {
    const matching = (selector, name) =>
      [...document.querySelectorAll(selector)].findLast(
        (each) => (each.ariaLabel ?? each.innerText).trim().split('\n')[0] === name,
      )
    return (await this.#until(`${selector} "${name}"`, matching, selector, name)).asElement()!
  }

  async press(name: string) {
    await (await this.find('button, [role=menuitem]', name)).click()
  }

  async openRow(name: string) {
    await (await this.find('[role=row]', name)).click()
    await this.page.keyboard.press('Enter')
  }

  async closeDialog() {
    await this.press('Close')
    await this.page.waitForSelector('[role=dialog]', { hidden: true })
  }

  /** Takes the next download out of the folder. */
  async download() {
    for (let tries = 0; tries < 1200; tries++, await setTimeout(50)) {
      const names = readdirSync(this.downloads)
      if (
        names.length !== 1 ||
        /\.(crdownload|part)$|^\./.test(names[0]) ||
        statSync(join(this.downloads, names[0])).size === 0
      )
        continue
      const bytes = readFileSync(join(this.downloads, names[0]))
      rmSync(join(this.downloads, names[0]))
      return { name: names[0], bytes }
    }
    throw new Error(`No download came; the page says:\n${await this.text()}`)
  }

  /** Chromium only: drags files or folders from the system onto the page. */
  async drop(...files: string[]) {
    await dropFiles(await this.page.createCDPSession(), { x: 200, y: 300 }, files)
  }

  /** What axe finds serious. With KEYGROVE_SHOTS, it also saves a picture there. */
  async violations(shot: string) {
    await this.page.evaluate(axe.source)
    const found: string[] = []
    for (const theme of this.name === 'chromium' ? ['dark', 'light'] : ['light']) {
      if (this.name === 'chromium')
        await this.page.emulateMediaFeatures([
          { name: 'prefers-color-scheme', value: theme },
          { name: 'prefers-reduced-motion', value: 'reduce' },
        ])
      await this.page.evaluate(() =>
        Promise.allSettled(
          document
            .getAnimations()
            .filter((each) => each.effect.getTiming().iterations === 1)
            .map((each) => each.finished),
        ).then(() => {}),
      )
      const folder = process.env.KEYGROVE_SHOTS
      if (folder && (existsSync(folder) || mkdirSync(folder)))
        await this.page.screenshot({ path: join(folder, `page-${shot}-${this.name}-${theme}.png`) })
      const { violations } = await this.page.evaluate(() =>
        window.axe.run({ preload: false, resultTypes: ['violations'] }),
      )
      found.push(
        ...violations
          .filter(({ impact }) => impact === 'serious' || impact === 'critical')
          .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
      )
    }
    return found
  }
}
