import { powerMonitor } from 'electron'
import type { Desktop } from './desktop.ts'

const CHECK_EVERY_MS = 5000

/** Locks on sleep, on screen lock, and when the computer has been left alone. */
export function startAutoLock(desktop: Desktop): void {
  const { state, tasks } = desktop
  powerMonitor.on('suspend', () => void state.lock('sleep'))
  powerMonitor.on('lock-screen', () => void state.lock('screen'))

  setInterval(() => {
    if (!state.unlocked) return
    // Linux sends no lock-screen event.
    if (powerMonitor.getSystemIdleState(1) === 'locked') return void state.lock('screen')
    const limit = desktop.settings.idleMinutes * 60
    // Long work is left to finish; the lock follows it.
    if (limit > 0 && !tasks.busy && powerMonitor.getSystemIdleTime() >= limit) void state.lock('idle')
  }, CHECK_EVERY_MS).unref()
}
