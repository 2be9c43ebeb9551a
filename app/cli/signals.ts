import { KeygroveError } from '../../shared/errors.ts'

/** A terminal signals both the launcher and this process, and the launcher passes its signal on. */
const SAME_SIGNAL_MS = 500
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

let controller: AbortController | undefined

/**
 * From the first call on, Ctrl-C cancels the running work instead of ending the process.
 * Pressed again it ends the process, which a vault survives as it does a crash.
 */
export function cancelSignal(): AbortSignal {
  if (controller) return controller.signal
  const own = (controller = new AbortController())
  let firstAt: number | undefined
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      firstAt ??= Date.now()
      own.abort()
      if (Date.now() - firstAt < SAME_SIGNAL_MS) return
      process.removeAllListeners(signal)
      process.kill(process.pid, signal)
    })
  }
  return own.signal
}

/** Signals end the process again. For output, which has nothing to undo and may wait on a reader for ever. */
export function releaseSignals(): void {
  for (const signal of SIGNALS) process.removeAllListeners(signal)
}

/** The signal, if signals are being caught; until then they end the process by themselves. */
export function signalInUse(): AbortSignal | undefined {
  return controller?.signal
}

export function cancelled(): KeygroveError {
  return new KeygroveError('cancelled', 'Cancelled.')
}

export function stopIfCancelled(): void {
  if (controller?.signal.aborted) throw cancelled()
}

/**
 * A launcher that is killed outright cannot pass that on, and this process would go on holding the
 * vault's lock. Windows ends a child with its parent; elsewhere an orphan gets a new parent.
 */
export function followLauncher(): void {
  const launcher = Number(process.env.KEYGROVE_LAUNCHER)
  if (!launcher) return
  setInterval(() => {
    if (process.ppid !== launcher) process.kill(process.pid, 'SIGKILL')
  }, 20).unref()
}
