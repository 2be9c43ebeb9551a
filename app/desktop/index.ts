/** The desktop app's entry: one instance for each profile, from start to quit. */
import { readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { app, dialog, session } from 'electron'
import { createEngine } from '../../main/engine/engine.ts'
import { defaultProfile } from '../../main/engine/input.ts'
import { fs } from '../../main/engine/system.ts'
import { arrivalsInArguments } from './arrivals.ts'
import { startAutoLock } from './auto-lock.ts'
import { PREVIEW_SCHEME } from './csp.ts'
import { Desktop } from './desktop.ts'
import { startIpc } from './ipc.ts'
import { startMenu } from './menu.ts'
import { registerSchemes, servePage } from './protocol.ts'
import { lockBeforeQuit } from './quit.ts'
import { restrictApp } from './security.ts'
import { bringForward, createWindow, loadPage } from './window.ts'

const built = (...parts: string[]): string => join(__dirname, '..', ...parts)

function open(profile: string): Desktop {
  // With no "persist:" prefix, the session keeps its cache and storage in memory.
  const pageSession = session.fromPartition('keygrove', { cache: false })
  servePage(pageSession, built('renderer'))
  const engine = createEngine({
    profile,
    workerFile: built('main', 'worker.cjs'),
    parserFile: built('main', 'parser.cjs'),
    page: () => readFileSync(built('main', 'page.html')),
    guardsCopies: true,
  })
  const desktop = new Desktop(profile, engine, () =>
    createWindow(pageSession, built('preload', 'index.cjs'), built('renderer', 'icon.png')),
  )
  pageSession.protocol.handle(PREVIEW_SCHEME, (request) => desktop.previews.respond(request))
  // A crash may have left decrypted files. Those with changes wait for the next unlock.
  desktop.saves.wipe().then(() => desktop.publish(), console.error)
  desktop.saves.watch(desktop.state)
  startIpc(desktop)
  startMenu(desktop)
  startAutoLock(desktop)
  lockBeforeQuit(desktop)
  desktop.window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit') void desktop.state.lock('hand').then(() => loadPage(desktop.window))
  })
  return desktop
}

async function start(): Promise<void> {
  const profile = resolve(process.env.KEYGROVE_PROFILE || defaultProfile())
  // The single-instance lock lives in this folder.
  const userData = join(profile, 'desktop')
  fs.mkdirSync(userData, { recursive: true, mode: 0o700 })
  app.setPath('userData', userData)

  // The system may reorder a second instance's arguments, so it sends the paths themselves.
  const bundles = arrivalsInArguments(process.argv.slice(1), process.cwd())
  if (!app.requestSingleInstanceLock({ bundles })) return app.quit()

  registerSchemes()
  restrictApp()
  app.setAboutPanelOptions({ applicationName: 'Keygrove', applicationVersion: app.getVersion() })

  const opening = app.whenReady().then(() => open(profile))
  const receive = async (paths: string[]): Promise<void> => {
    const desktop = await opening
    desktop.arrivals.add(paths)
    bringForward(desktop.window)
  }
  app.on(
    'second-instance',
    (_event, _argv, _cwd, data) => void receive((data as { bundles?: string[] } | null)?.bundles ?? []),
  )
  app.on('open-file', (event, path) => {
    event.preventDefault()
    void receive(arrivalsInArguments([path], process.cwd()))
  })

  const desktop = await opening
  desktop.arrivals.add(bundles)
  await loadPage(desktop.window)
}

start().catch((error: unknown) => {
  dialog.showErrorBox('Keygrove could not start', error instanceof Error ? error.message : String(error))
  app.exit(1)
})
