import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import { _electron, type ElectronApplication, expect, type Locator, type Page } from '@playwright/test'
import { dropFiles } from '../../support/drops.ts'
import { expectAccessible, screenshot } from './look.ts'
import { PASSPHRASE } from './seed.ts'

export interface LaunchOptions {
  profile: string
  args?: string[]
  env?: Record<string, string>
}

function commandLine({ profile, args = [], env }: LaunchOptions) {
  const app = resolve(process.env.KEYGROVE_PACKAGED_APP || process.env.KEYGROVE_APP_DIR || '.')
  // Chromium refuses to run its sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  return {
    executablePath: process.env.ELECTRON_EXEC_PATH,
    args: [...flags, '--disable-gpu', app, ...args],
    env: { ...process.env, KEYGROVE_PROFILE: profile, ...env },
  }
}

/** Native dialogs take their answers from a queue, and count as cancelled when it is empty. */
function replaceDialogs({ dialog }) {
  globalThis.answers = []
  dialog.showMessageBox = async ({ message }) => console.log(`Message box: ${message}`)
  dialog.showOpenDialog = async (_window, { defaultPath }) => {
    globalThis.startedIn = defaultPath
    const filePaths = globalThis.answers.shift() ?? []
    return { canceled: filePaths.length === 0, filePaths }
  }
  dialog.showSaveDialog = async () => {
    const [filePath] = globalThis.answers.shift() ?? []
    return { canceled: !filePath, filePath }
  }
}

/** A running Keygrove. */
export class App {
  electron: ElectronApplication
  page: Page
  profile: string
  /** What the page asked for outside the app's own schemes. */
  requests: string[] = []
  /** Uncaught errors and CSP violations. */
  errors: string[] = []

  static async launch(options: LaunchOptions) {
    const app = new App()
    app.profile = options.profile
    app.electron = await _electron.launch({ ...commandLine(options), colorScheme: null })
    const context = app.electron.context()
    context.setDefaultTimeout(20_000)
    context.on(
      'request',
      (request) =>
        /^(keygrove(-preview)?|data|blob):/.test(request.url()) || app.requests.push(request.url()),
    )
    context.on('weberror', (failure) => app.errors.push(failure.error().message))
    context.on(
      'console',
      (line) => line.text().includes('Content Security Policy') && app.errors.push(line.text()),
    )
    app.page = await app.electron.firstWindow()
    await app.electron.evaluate(replaceDialogs)
    await app.page.getByRole('main').waitFor()
    return app
  }

  /** Starts a second process on the same profile, as a double click on a file does, and waits for its end. */
  async launchAgain(...args: string[]) {
    const line = commandLine({ profile: this.profile, args })
    await once(
      spawn(line.executablePath, line.args, { env: line.env, stdio: 'ignore', timeout: 60_000 }),
      'exit',
    )
  }

  close() {
    return this.page.isClosed() ? undefined : this.electron.close()
  }

  /** Sets the passphrase on a fresh profile, and enters it on any other. */
  async unlock(passphrase = PASSPHRASE) {
    const field = this.page.getByLabel('App passphrase', { exact: true })
    await field.fill(passphrase)
    const again = this.page.getByLabel('Type it again')
    if (await again.isVisible()) await again.fill(passphrase)
    await this.page.getByRole('button', { name: /^(Continue|Unlock)$/ }).click()
    await expect(field).toBeHidden({ timeout: 60_000 })
  }

  /** Calls the main process as the page does: `call('files.stat', { path })`. */
  async call(name: string, input?: unknown) {
    const [group, method] = name.split('.')
    const answer = await this.page.evaluate((call) => window.keygrove.call(call), { group, method, input })
    if (!answer.ok) throw new Error(`${answer.code}: ${answer.message}`)
    return answer.value
  }

  /** Answers the next open or save dialog. */
  answerDialog(...paths: string[]) {
    return this.electron.evaluate((_, paths) => void globalThis.answers.push(paths), paths)
  }

  async openVault(path: string) {
    await this.answerDialog(path)
    const [folder] = await this.call('app.choose', { kind: 'folder', title: 'Vault' })
    await this.call('vaults.open', { folder: folder.token })
    await this.page.getByRole('navigation', { name: 'Screens' }).waitFor()
  }

  press(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true }).click()
  }

  /** The paths of the files that the open vault lets this profile read. */
  async readable() {
    const paths = async (folder) => {
      const { rows } = await this.call('files.browse', { folder, sort: 'name', offset: 0, limit: 1000 })
      const below = await Promise.all(rows.map((row) => (row.kind === 'file' ? row.path : paths(row.path))))
      return below.flat()
    }
    return paths('')
  }

  /** The user comes back to the window, which then looks at the vault again. */
  refocus() {
    return this.page.evaluate(() => window.dispatchEvent(new Event('focus')))
  }

  goTo(screen: string) {
    return this.page
      .getByRole('navigation', { name: 'Screens' })
      .getByRole('button', { name: screen })
      .click()
  }

  /** Chooses a native menu item by its id, which for most is their command. */
  menu(id: string) {
    return this.electron.evaluate(({ Menu }, id) => {
      const item = Menu.getApplicationMenu().getMenuItemById(id)
      if (!item.enabled) throw new Error(`The menu item ${id} is disabled.`)
      item.click()
    }, id)
  }

  /** Drags files or folders from the system onto the window. */
  drop(...files: string[]) {
    return this.dropOn(this.page.getByRole('heading', { level: 1 }), ...files)
  }

  async dropOn(target: Locator, ...files: string[]) {
    const { x, y, width, height } = (await target.boundingBox())!
    const devtools = await this.page.context().newCDPSession(this.page)
    await dropFiles(devtools, { x: x + width / 2, y: y + height / 2 }, files)
  }

  /** Stands in for the system's launcher. The function that it returns waits for the next file that is opened. */
  async captureLaunches() {
    await this.electron.evaluate(({ shell }) => {
      globalThis.launched = []
      shell.openPath = async (path) => (globalThis.launched.push(path), '')
    })
    return async (): Promise<string> => {
      await expect.poll(() => this.electron.evaluate(() => globalThis.launched)).toHaveLength(1)
      return this.electron.evaluate(() => globalThis.launched.pop())
    }
  }

  async crash() {
    const closed = once(this.page, 'close')
    this.electron.process().kill('SIGKILL')
    await closed
  }

  /** Stands in for the printer. The function that it returns gives the text of each printed page. */
  async capturePrints() {
    await this.electron.evaluate(({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0]
      globalThis.prints = []
      webContents.print = async (_, done) => {
        globalThis.prints.push(
          await webContents.executeJavaScript(`document.querySelector('.print-sheet').textContent`),
        )
        done(true, '')
      }
    })
    return () => this.electron.evaluate(() => globalThis.prints)
  }

  /** Stands in for the printer with Chromium's own PDF writer. The function that it returns waits for the next print. */
  async capturePaper() {
    await this.electron.evaluate(({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0]
      webContents.print = async (_, done) => {
        globalThis.paper = (await webContents.printToPDF({ pageSize: 'A4' })).toString('base64')
        done(true, '')
      }
    })
    return async () => {
      await expect.poll(() => this.electron.evaluate(() => Boolean(globalThis.paper))).toBe(true)
      await expect(this.page.locator('.print-sheet')).toHaveCount(0)
      return Buffer.from(
        await this.electron.evaluate(() => [globalThis.paper, (globalThis.paper = '')][0]),
        'base64',
      )
    }
  }

  /** Runs axe on what is shown, in both themes, and takes its screenshots if those are wanted. */
  async expectAccessible(name: string) {
    await screenshot(this.page, name)
    await expectAccessible(this.page, name)
  }
}
