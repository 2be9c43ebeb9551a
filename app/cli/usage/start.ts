import { type Command, Option } from 'commander'
import { PRFS } from '../../../shared/policy.ts'
import { command, once, run, strategyOption } from './define.ts'

export function defineStart(program: Command): void {
  const planning = () => import('../commands/plan.ts')
  program.commandsGroup('Getting started:')

  command(program, 'demo', 'build a sample vault and show who opens what', 'demo', 'demo --out sample')
    .option('--out <dir>', 'keep the sample in this new or empty folder', once)
    .action(run(() => import('../commands/demo.ts'), 'demo'))

  command(
    program,
    'template [name]',
    'list the policy templates, or print one',
    'template departments --departments Finance Legal > policy.json',
    'template intervals --periods 12 --no-users',
  )
    .option('--levels <names...>', 'levels, highest first, or their number')
    .option('--departments <names...>', 'departments, or their number')
    .option('--clients <names...>', 'clients or matters, or their number')
    .option('--compartments <names...>', 'compartments, or their number')
    .option('--periods <names...>', 'periods, earliest first, or their number')
    .option('--no-users', 'leave out the sample user of each label')
    .action(run(() => import('../commands/template.ts'), 'template'))

  command(
    program,
    'plan <policy>',
    'compare what each strategy costs for a policy',
    'plan policy.json --strategy chain',
    'plan policy.json --format dot | dot -Tsvg > policy.svg',
  )
    .addOption(strategyOption('tree'))
    .addOption(new Option('--format <format>', 'what to print').choices(['table', 'json', 'dot']))
    .option('--full', 'list every label and user in the table, however many there are')
    .action(run(planning, 'plan'))

  command(
    program,
    'init <vault>',
    'create a vault in a new or empty folder',
    'init vault --policy policy.json',
  )
    .requiredOption('--policy <file>', 'the labels, their order and the users, as JSON', once)
    .addOption(strategyOption('tree'))
    .addOption(new Option('--prf <name>', 'derives the secrets; by default hmac-sha256').choices(PRFS))
    .option('--name <name>', "the vault's name; by default the folder's")
    .action(run(() => import('../commands/keyring.ts'), 'init'))
}
