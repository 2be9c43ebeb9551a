import { Option, type Command } from 'commander'
import { command, once, run } from './define.ts'

export function definePeople(program: Command): void {
  const bundles = () => import('../commands/bundles.ts')
  program.commandsGroup('Sharing:')

  const bundle = command(program, 'bundle', "export or import a user's secrets")
  command(
    bundle,
    'export <vault>',
    "write a user's bundle and show its passphrase",
    'bundle export vault --user payroll --out payroll.kgbundle',
    'bundle export vault --all --out bundles',
  )
    .option('--user <name>', 'the user', once)
    .addOption(new Option('--all', 'export a bundle for every user').conflicts('user'))
    .requiredOption('--out <path>', 'the file to write; with --all, a folder', once)
    .action(run(bundles, 'exportBundle'))
  command(bundle, 'import <file>', 'add a bundle to your keyring', 'bundle import payroll.kgbundle')
    .option('--bundle-passphrase-file <file>', "a file that holds the bundle's words; a renewal needs none")
    .action(run(bundles, 'importBundle'))

  command(
    program,
    'share <vault>',
    'write what some users read, with their bundles',
    'share vault --user auditor payroll --out /media/stick',
  )
    .option('--user <names...>', 'the users')
    .requiredOption('--out <dir>', 'the folder to write, or to bring up to date', once)
    .option('--dry-run', 'show what would go out and what would leave, and change nothing')
    .addOption(new Option('--clear', 'delete the share and its bundles').conflicts(['user', 'dryRun']))
    .action(run(() => import('../commands/copies.ts'), 'share'))

  command(
    program,
    'access <vault>',
    'report who can read what',
    'access vault --file accounts/ledger.csv',
    'access vault --user auditor',
    'access vault --all-files --csv > access.csv',
  )
    .option('--file <path>', 'list who reads this file, or each file in this folder', once)
    .addOption(new Option('--all-files', 'list who reads each file').conflicts('file'))
    .option('--user <name>', 'list the files that this user reads', once)
    .option('--csv', 'print CSV that is safe to open in a spreadsheet')
    .action(run(() => import('../commands/access.ts'), 'access'))
}
