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
if (!(args.length === 1 && args[0] === '--version' && printVersion())) {
  void import('./run.ts').then(({ runCommandLine }) => runCommandLine(args))
}
