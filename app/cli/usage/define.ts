/** The pieces that commands are declared from. */
import { InvalidArgumentError, Option, type Command } from 'commander'
import { STRATEGIES } from '../../../shared/policy.ts'
import { report, type GlobalOptions, type Outcome } from '../outcome.ts'

/** `signature` is the name with its arguments. An example is what follows "keygrove". */
export function command(parent: Command, signature: string, summary: string, ...examples: string[]): Command {
  const lines = examples.map((example) => `  keygrove ${example}`)
  return parent
    .command(signature)
    .description(summary)
    .addHelpText('after', examples.length > 0 ? ['', 'Examples:', ...lines].join('\n') : '')
}

/** An action that loads its module only now, and calls it with the arguments and then all options. */
export function run<Name extends string>(
  load: () => Promise<Record<NoInfer<Name>, (...args: never[]) => Outcome | Promise<Outcome>>>,
  name: Name,
): (this: Command) => Promise<void> {
  return async function () {
    const options = this.optsWithGlobals<GlobalOptions>()
    const handler = (await load())[name]
    await report(await handler(...([...this.processedArgs, options] as never[])), options)
  }
}

/** For an option that takes one value, where letting the last one win would hide a mistake. */
export function once(value: string, previous: string | undefined): string {
  if (previous !== undefined) throw new InvalidArgumentError('Give this option only once.')
  return filled(value)
}

/** An unset shell variable must not stand for the current folder, or for everything. */
function filled(value: string): string {
  if (value === '') throw new InvalidArgumentError('It cannot be empty.')
  return value
}

export function repeated(value: string, previous: string[] = []): string[] {
  return [...previous, value]
}

export function wholeNumberOf(unit: string): (value: string) => number {
  return (value) => {
    if (/^\d+$/.test(value) && Number.isSafeInteger(Number(value))) return Number(value)
    throw new InvalidArgumentError(`Give a whole number of ${unit}, 0 or more.`)
  }
}

export function strategyOption(fallback: string): Option {
  return new Option('--strategy <name>', `how secrets are derived; by default ${fallback}`).choices(
    STRATEGIES,
  )
}
