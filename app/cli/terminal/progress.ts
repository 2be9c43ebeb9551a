import type { Progress } from '../../../shared/vault.ts'
import { duration, number, size } from './format.ts'
import { showStatus } from './output.ts'

const REDRAW_MS = 100
/** Speed and time left are noise before this. */
const SETTLED_SECONDS = 0.3

const PHASES: Record<Progress['phase'], string> = {
  wait: 'Waiting',
  scan: 'Scanning',
  compare: 'Comparing',
  encrypt: 'Encrypting',
  extract: 'Extracting',
  reencrypt: 'Re-encrypting',
  copy: 'Copying',
  verify: 'Verifying',
  search: 'Searching',
  bundle: 'Sealing bundles',
  commit: 'Saving',
}

/** `rate` is in units per second. The line is shorter than `columns`, since one that wraps cannot be redrawn. */
export function progressLine({ phase, unit, done, total }: Progress, rate: number, columns: number): string {
  const amount = unit === 'bytes' ? size : number
  const title = PHASES[phase]
  if (total === 0) return `${title}${done > 0 ? ` ${amount(done)}` : ''}...`.slice(0, columns - 1)
  const share = Math.min(1, done / total)
  const facts = [`${Math.floor(100 * share)}%`.padStart(4), `${amount(done)} of ${amount(total)}`]
  if (rate > 0 && unit === 'bytes') facts.push(`${size(rate)}/s`)
  if (rate > 0 && done < total) facts.push(`${duration((total - done) / rate)} left`)
  const width = Math.min(30, columns - title.length - 54)
  const bar = width < 5 ? '' : ` [${'#'.repeat(Math.round(share * width)).padEnd(width, '-')}]`
  return `${title}${bar} ${facts.join('  ')}`.slice(0, columns - 1)
}

/** Draws on standard error, and only if that is a terminal. */
export function progressBar(): ((progress: Progress) => void) | undefined {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return undefined
  let start: { phase: string; at: number; done: number } | undefined
  let drawnAt = performance.now()
  return (progress) => {
    const now = performance.now()
    const isNew = start?.phase !== progress.phase || progress.done < start.done
    if (!start || isNew) start = { phase: progress.phase, at: now, done: progress.done }
    if (!isNew && now - drawnAt < REDRAW_MS) return
    drawnAt = now
    const seconds = (now - start.at) / 1000
    const rate = seconds < SETTLED_SECONDS ? 0 : (progress.done - start.done) / seconds
    showStatus(progressLine(progress, rate, process.stderr.columns || 80))
  }
}
