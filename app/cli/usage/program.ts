import { Command, Option, type CommanderError } from 'commander'
import manifest from '../../../package.json' with { type: 'json' }
import { KeygroveError } from '../../../shared/errors.ts'
import { write } from '../terminal/output.ts'
import { defineCare } from './care.ts'
import { defineFiles } from './files.ts'
import { defineHistory } from './history.ts'
import { definePeople } from './people.ts'
import { definePolicy } from './policy.ts'
import { defineStart } from './start.ts'

const FOOTER = `
Start with "keygrove demo". "keygrove COMMAND --help" gives options and examples.

Exit codes: 0 done, 1 failure, 2 bad usage or input, 3 wrong passphrase or no
access, 4 damaged or forged, 5 done but some items were left out.`

export function createProgram(): Command {
  const program = new Command('keygrove')
    .description(`${manifest.description}.`)
    .version(manifest.version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'show this help')
    .option('--json', 'print one JSON value on standard output')
    .addOption(new Option('--profile <dir>', "the keyring's folder").env('KEYGROVE_PROFILE'))
    .addOption(
      new Option('--passphrase-file <file>', 'a file that holds the app passphrase').env(
        'KEYGROVE_PASSPHRASE_FILE',
      ),
    )
    .configureHelp({
      showGlobalOptions: true,
      subcommandTerm: (each) => `${each.name()} ${each.usage().replace('[options]', '').trim()}`.trim(),
    })
    .configureOutput({ writeOut: (text) => void write(text).catch(() => {}), outputError: () => {} })
    .exitOverride()
    .addHelpText('after', FOOTER)
  for (const define of [defineStart, defineFiles, defineHistory, definePeople, definePolicy, defineCare])
    define(program)
  return program.helpCommand('help [command]', 'show help for a command')
}

/** Commander's complaint as one sentence that says where help is. */
export function usageError(error: CommanderError, program: Command): KeygroveError {
  const words = ['keygrove']
  let current: Command | undefined = program
  for (const word of program.args) {
    current = current?.commands.find((each) => each.name() === word)
    if (current) words.push(word)
  }
  const [complaint = '', guess] = error.message.replace(/^error: /, '').split('\n(Did you mean ')
  const cause =
    error.code === 'commander.help'
      ? 'a command is missing'
      : complaint
          // The value may be a passphrase that was given by mistake.
          .replace(/^(unknown option '[^=]*)=.*/s, "$1'")
          .replace(/^(too many arguments).*/s, '$1')
          .replace(/is invalid\. (\w)/, (_all, first: string) => `is invalid: ${first.toLowerCase()}`)
          .replace(/\.$/, '')
  const advice = guess ? `did you mean ${guess.slice(0, -1)}` : `see "${words.join(' ')} --help".`
  return new KeygroveError('bad-input', `${cause.charAt(0).toUpperCase()}${cause.slice(1)}; ${advice}`)
}
