/** The command's entry on a Node that is new enough. Printing the version loads nothing else. */
import { writeSync } from 'node:fs'
import manifest from '../../package.json' with { type: 'json' }

function printVersion(): boolean {
  try {
    return writeSync(1, `${manifest.version}\n`) > 0
  } catch {
    // The long way explains an output that fails.
    return false
  }
}

const args = process.argv.slice(2)
async function run(): Promise<void> {
  await import('./head-start.ts').then(({ headStart }) => headStart(args)).catch(() => undefined)
  // The addon is loaded by a promise of its own, which must have its turn first.
  await new Promise((resolve) => setImmediate(resolve))
  await (await import('./run.ts')).runCommandLine(args)
}

if (!(args.length === 1 && args[0] === '--version' && printVersion())) void run()
