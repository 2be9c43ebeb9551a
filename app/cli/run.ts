/** Runs one command line. Each command's code is loaded when it is used. */
import { CommanderError } from 'commander'
import { EXIT_CODES, KeygroveError } from '../../shared/errors.ts'
import { limitHeapGrowth, LONG_MS } from './heap.ts'
import { followLauncher } from './signals.ts'
import { hasWritten, note, printJson } from './terminal/output.ts'
import { createProgram, usageError } from './usage/program.ts'

function explain(error: unknown): KeygroveError {
  if (error instanceof KeygroveError) return error
  const cause = error instanceof Error ? error.message : String(error)
  return new KeygroveError(
    'io',
    `Keygrove failed unexpectedly (${cause}); try again, and report it if it recurs.`,
  )
}

export async function runCommandLine(args: string[]): Promise<void> {
  followLauncher()
  setTimeout(limitHeapGrowth, LONG_MS).unref()
  const program = createProgram()
  try {
    // Commander's own `help` goes only one command deep.
    await program.parseAsync(args[0] === 'help' ? [...args.slice(1), '--help'] : args, { from: 'user' })
  } catch (thrown) {
    if (thrown instanceof CommanderError && thrown.exitCode === 0) return
    const { code, message } = thrown instanceof CommanderError ? usageError(thrown, program) : explain(thrown)
    process.exitCode = EXIT_CODES[code]
    note(message)
    const end = args.indexOf('--')
    const wantsJson = (end < 0 ? args : args.slice(0, end)).includes('--json')
    if (wantsJson && !hasWritten()) await printJson({ error: { code, message } }).catch(() => {})
  }
}
