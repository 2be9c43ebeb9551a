import { type Command, Option } from 'commander'
import { DOUBTFUL_ROWS } from '../../../shared/user-table.ts'
import { command, once, repeated, run, strategyOption } from './define.ts'

function change(parent: Command, signature: string, summary: string, ...examples: string[]): Command {
  return command(parent, signature, summary, ...examples)
    .option('--dry-run', 'show what would happen, and change nothing')
    .option('--defer', 'rotate keys now, and leave the files for "keygrove reencrypt"')
}

export function definePolicy(program: Command): void {
  const changes = () => import('../commands/policy.ts')
  program.commandsGroup('Changing the policy:')

  const policy = command(program, 'policy', 'show, replace or re-plan the policy')
  command(policy, 'show <vault>', 'print the policy document', 'policy show vault > policy.json').action(
    run(changes, 'show'),
  )
  change(
    policy,
    'apply <vault> <policy>',
    'replace the policy with an edited document',
    'policy apply vault policy.json --dry-run',
    'policy apply vault policy.json --move-files Legal=Board',
  )
    .option(
      '--move-files <from=to>',
      'the label that takes the files of a deleted one; may be repeated',
      repeated,
    )
    .action(run(changes, 'apply'))
  change(
    policy,
    'replan <vault>',
    'choose the best forest again',
    'policy replan vault --strategy chain --dry-run',
  )
    .addOption(strategyOption("the vault's own"))
    .action(run(changes, 'replan'))

  const user = command(program, 'user', 'list, add, change or remove users')
  command(user, 'list <vault>', 'list users and the state of their bundles', 'user list vault').action(
    run(changes, 'listUsers'),
  )
  change(user, 'add <vault> <name>', 'add a user', 'user add vault payroll --label Finance People')
    .requiredOption('--label <labels...>', "the user's labels")
    .action(run(changes, 'addUser'))
  change(user, 'set <vault> <name>', "replace a user's labels", 'user set vault payroll --label Finance')
    .requiredOption('--label <labels...>', 'all the labels that the user is to hold')
    .action(run(changes, 'setUser'))
  change(
    user,
    'remove <vault> <name>',
    'remove a user, and rotate what they read',
    'user remove vault auditor --dry-run',
  ).action(run(changes, 'removeUser'))
  change(
    user,
    'reset <vault> <name>',
    'replace the keys and seven words of a lost bundle',
    'user reset vault auditor',
  ).action(run(changes, 'resetUser'))
  change(
    user,
    'import <vault> <table>',
    'add and update users from CSV, TSV or xlsx',
    'user import vault staff.xlsx --dry-run',
  )
    .option('--name-column <columns...>', 'the columns that make up a name, by heading or letter')
    .option('--label-column <columns...>', 'the columns that give labels')
    .option('--sheet <name>', 'the sheet of a workbook', once)
    .option('--map <value=label...>', 'read a value as this label, or with nothing after "=" as none')
    .addOption(
      new Option('--leave-out <rows...>', 'leave out such rows, and do not refuse the table').choices(
        DOUBTFUL_ROWS,
      ),
    )
    .action(run(() => import('../commands/import-users.ts'), 'importUsers'))

  const label = command(program, 'label', 'rename or rotate a label')
  change(
    label,
    'rename <vault> <old> <new>',
    'rename a label; no key changes',
    'label rename vault People Personnel',
  ).action(run(changes, 'renameLabel'))
  change(label, 'rotate <vault> <label>', 'give a label a new key', 'label rotate vault Finance').action(
    run(changes, 'rotateLabel'),
  )

  command(program, 'reencrypt <vault>', 're-encrypt what is still under old keys', 'reencrypt vault').action(
    run(changes, 'reencrypt'),
  )
}
