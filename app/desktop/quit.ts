/** Quitting and shutting down leave no keys and no decrypted files, or say which stayed. */
import { app, dialog, powerMonitor } from 'electron'
import { leftBehindText } from '../../shared/wording.ts'
import type { Desktop } from './desktop.ts'

export function lockBeforeQuit({ state, engine, window, opened, saves }: Desktop): void {
  let isShuttingDown = false
  async function finish(): Promise<void> {
    await state.lock('hand')
    // The app that held a file at the last lock may have let go since.
    await saves.wipe()
    await engine.close()
    if (saves.left.length > 0 && !isShuttingDown)
      await dialog.showMessageBox({ type: 'warning', title: 'Keygrove', message: leftBehindText(saves.left) })
  }
  app.on('window-all-closed', () => app.quit())
  app.on('will-quit', (event) => {
    event.preventDefault()
    void finish().finally(() => app.exit())
  })
  powerMonitor.on('shutdown', () => {
    isShuttingDown = true
    app.quit()
  })
  // Windows sends no quit event when it shuts down: it asks, and soon after ends the process.
  window.on('query-session-end', () => void state.lock('hand'))
  window.on('session-end', () => opened.wipeAtOnce())
}
