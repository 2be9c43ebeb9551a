import { type Command, Option } from 'commander'
import { command, once, run } from './define.ts'

export function definePeople(program: Command): void {
  const bundles = () => import('../commands/bundles.ts')
  const sharing = () => import('../commands/share.ts')
  const replies = () => import('../commands/replies.ts')
  program.commandsGroup('Sharing:')

  const bundle = command(program, 'bundle', "export, post or import a user's secrets")
  command(
    bundle,
    'export <vault>',
    "write a user's bundle and show its seven words",
    'bundle export vault --user payroll --out payroll.kgbundle',
    'bundle export vault --all --out bundles',
  )
    .option('--user <name>', 'the user', once)
    .addOption(new Option('--all', 'export a bundle for every user').conflicts('user'))
    .requiredOption('--out <path>', 'the file to write; with --all, a folder', once)
    .action(run(bundles, 'exportBundle'))
  command(
    bundle,
    'post <vault>',
    'put the bundles that are due into the vault, where their readers find them',
    'bundle post vault',
  ).action(run(bundles, 'post'))
  command(bundle, 'import <file>', 'add a bundle to your keyring', 'bundle import payroll.kgbundle')
    .option('--bundle-passphrase-file <file>', "a file that holds the bundle's words; a renewal needs none")
    .action(run(bundles, 'importBundle'))

  command(
    program,
    'share <vault>',
    'write what some users read, with their bundles',
    'share vault --user auditor payroll --out /media/stick',
    'share vault --user auditor --zip files.zip',
  )
    .option('--user <names...>', 'the users')
    .option('--out <dir>', 'the folder to write, or to bring up to date', once)
    .addOption(
      new Option('--zip <file>', 'write one file instead, for mail')
        .argParser(once)
        .conflicts(['out', 'clear']),
    )
    .option('--note <text>', 'a note for the README, which is not encrypted')
    .option('--dry-run', 'show what would go out and what would leave, and change nothing')
    .addOption(new Option('--clear', 'delete the share and its bundles').conflicts(['user', 'dryRun']))
    .action(run(sharing, 'share'))

  command(
    program,
    'page',
    "write the reader's page, for a vault on a shared drive",
    'page --out "Open files.html"',
  )
    .requiredOption('--out <file>', 'the file to write', once)
    .action(run(sharing, 'page'))

  command(
    program,
    'reply <vault> <path...>',
    "seal files for the vault's owner",
    'reply /media/stick/vault signed.pdf --out /media/stick/signed.kgreply',
  )
    .requiredOption('--out <file>', 'the new file, or a folder for it', once)
    .action(run(replies, 'reply'))

  const inbox = command(program, 'inbox', "show or accept a reader's reply")
  command(
    inbox,
    'show <vault> <file>',
    'check a reply, and show its sender and files',
    'inbox show vault signed.kgreply',
  ).action(run(replies, 'show'))
  command(
    inbox,
    'accept <vault> <file>',
    "add a reply's files to the vault",
    'inbox accept vault signed.kgreply --label Finance',
  )
    .requiredOption('--label <label>', 'their label', once)
    .option('--to <dir>', 'their folder in the vault; by default Replies/SENDER', once)
    .action(run(replies, 'accept'))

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
