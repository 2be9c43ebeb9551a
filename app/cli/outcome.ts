import type { Notice, Renamed, Skipped } from '../../shared/vault.ts'
import { releaseSignals } from './signals.ts'
import { note, print, printJson } from './terminal/output.ts'

export const EXIT_LEFT_OUT = 5

export interface GlobalOptions {
  profile?: string
  passphraseFile?: string
  json?: boolean
}

/** What a command has to say. Only one of `json` and `text` is printed. */
export interface Outcome {
  /** Absent when the command has already written its output. */
  json?: object
  text?: () => string[]
  /** For standard error, in either mode. */
  messages?: string[]
  exitCode?: number
}

export function noticeLines(notices: readonly Notice[]): string[] {
  return notices.map(({ message }) => `Note: ${message}`)
}

/** Names every item that was renamed or left out. */
export function leftOut(skipped: readonly Skipped[], renamed: readonly Renamed[] = []): Outcome {
  return {
    messages: [
      ...renamed.map(({ from, to }) => `Renamed ${from} to ${to}`),
      ...skipped.map(({ path, reason }) => `Skipped ${path}: ${reason}`),
    ],
    exitCode: skipped.length > 0 ? EXIT_LEFT_OUT : 0,
  }
}

export async function report(outcome: Outcome, options: GlobalOptions): Promise<void> {
  process.exitCode = outcome.exitCode ?? 0
  const printed =
    options.json && outcome.json ? printJson(outcome.json) : outcome.text && print(outcome.text())
  releaseSignals()
  await printed
  note(outcome.messages ?? [])
}

export function warningLines(warnings: readonly string[]): string[] {
  return warnings.map((warning) => `Warning: ${warning}`)
}

export function stillHeldLines(copies: readonly string[] = []): string[] {
  return copies.map((path) => `Note: The copy in ${path} may still hold what was erased; update it.`)
}
