import { Option, type Command } from 'commander'
import { command, once, run } from './define.ts'

export function defineCare(program: Command): void {
  const health = () => import('../commands/health.ts')
  const keyring = () => import('../commands/keyring.ts')
  const copies = () => import('../commands/copies.ts')
  program.commandsGroup('Looking after a vault:')

  command(program, 'status <vault>', 'show your role, the labels and what is due', 'status vault').action(
    run(health, 'status'),
  )

  command(program, 'log <vault>', 'show the activity log', 'log vault').action(run(health, 'log'))

  command(
    program,
    'verify <vault>',
    'check every part of a vault; needs no keyring',
    'verify /media/stick/vault',
    'verify vault --repair --from /media/disk/vault',
  )
    .option('--vault-id <id>', 'fail unless the vault has this id', once)
    .option('--repair', 'as owner, rebuild what has an intact twin')
    .option('--from <copy>', 'with --repair, take what is damaged, missing or newer from another copy', once)
    .option('--drop-lost', 'with --repair, remove the files that cannot be read')
    .option('--remove-strays', 'with --repair, delete leftovers that the vault does not use')
    .action(run(() => import('../commands/verify.ts'), 'verify'))

  command(program, 'backup <vault>', 'make or update a full copy', 'backup vault --out /media/disk/vault')
    .requiredOption('--out <dir>', 'the folder of the copy', once)
    .option('--clear', 'if the drive has no room for both, delete the old backup first')
    .option('--dry-run', 'show what would happen, and change nothing')
    .action(run(copies, 'backup'))

  command(
    program,
    'copies <vault>',
    'list the backups and shares, and whether they are up to date',
    'copies vault',
  )
    .option('--forget <copy>', 'take the copy with this id or path off the list', once)
    .option('--use', 'make this backup the vault itself, with no change of keys')
    .action(run(copies, 'copies'))

  command(
    program,
    'take <vault> <path...>',
    'take files back from a backup',
    'take vault accounts/ledger.csv --from /media/disk/vault',
  )
    .requiredOption('--from <copy>', 'the backup', once)
    .option('--label <label>', 'their label; by default the one that they had, or a narrower one', once)
    .action(run(copies, 'take'))

  command(
    program,
    'recover <vault>',
    'become the owner again with the recovery phrase',
    'recover vault --phrase-file phrase.txt --confirm-newest',
  )
    .option('--phrase-file <file>', 'a file that holds the 24 words; otherwise a hidden prompt')
    .option('--confirm-newest', 'confirm that no newer copy of the vault exists')
    .action(run(keyring, 'recover'))

  command(
    program,
    'restore <vault>',
    'make an older or forked copy writable again',
    'restore backup',
    'restore backup --without auditor --confirm-users',
  )
    .option('--confirm-users', 'do not ask whether the users in this copy are right')
    .addOption(new Option('-y, --yes', 'the same as --confirm-users').implies({ confirmUsers: true }))
    .option('--without <names...>', 'remove these users in the same step')
    .option('--drop-lost', 'go on without the files that this copy cannot read')
    .option('--defer', 'rotate keys now, and leave the files for "keygrove reencrypt"')
    .option('--dry-run', 'show what would happen, and change nothing')
    .action(run(health, 'restore'))

  command(
    program,
    'rekey <vault>',
    'move to a new vault, if the recovery phrase or keyring was stolen',
    'rekey vault --out new-vault',
  )
    .requiredOption('--out <dir>', 'a new or empty folder', once)
    .option('--without <names...>', 'leave these users out')
    .option('--confirm-users', 'do not ask whether the users are right')
    .addOption(new Option('-y, --yes', 'the same as --confirm-users').implies({ confirmUsers: true }))
    .action(run(health, 'rekey'))

  command(program, 'passphrase', 'change the app passphrase', 'passphrase')
    .option('--new-passphrase-file <file>', 'a file that holds the new one; otherwise a hidden prompt')
    .action(run(keyring, 'passphrase'))
}
