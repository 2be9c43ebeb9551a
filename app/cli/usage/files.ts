import type { Command } from 'commander'
import { command, once, repeated, run, wholeNumber } from './define.ts'

export function defineFiles(program: Command): void {
  const files = () => import('../commands/files.ts')
  program.commandsGroup('Files:')

  command(
    program,
    'add <vault> <path...>',
    'encrypt files and folders, or update them',
    'add vault ~/accounts --label Finance',
    "add vault ~/accounts --label Finance --prune --exclude '*.tmp'",
  )
    .requiredOption('--label <label>', 'the label of the files', once)
    .option('--to <dir>', 'the folder inside the vault to add them to')
    .option('--prune', 'remove files of this label that are gone from the source')
    .option('--exclude <pattern>', 'leave out what matches this glob; may be repeated', repeated)
    .action(run(files, 'add'))

  command(program, 'ls <vault> [path]', 'list the files that you can read', 'ls vault accounts/2026').action(
    run(() => import('../commands/ls.ts'), 'ls'),
  )

  command(program, 'cat <vault> <path>', 'print a file', 'cat vault accounts/ledger.csv --length 1000')
    .option('--offset <bytes>', 'start this far into the file', wholeNumber)
    .option('--length <bytes>', 'print at most this much', wholeNumber)
    .action(run(files, 'cat'))

  command(
    program,
    'extract <vault> [path...]',
    'decrypt files into a folder',
    'extract vault --out plain',
    'extract vault accounts/2026 --out plain --overwrite',
  )
    .requiredOption('--out <dir>', 'the folder to write into', once)
    .option('--overwrite', 'replace files that exist there')
    .action(run(files, 'extract'))

  command(program, 'rm <vault> <path...>', 'remove files and folders', 'rm vault accounts/2019').action(
    run(files, 'rm'),
  )

  command(
    program,
    'mv <vault> <from> <to>',
    'rename or move a file or folder',
    'mv vault drafts final',
  ).action(run(files, 'mv'))

  command(
    program,
    'relabel <vault> <path...>',
    'give files another label',
    'relabel vault minutes --label Staff',
  )
    .requiredOption('--label <label>', 'the new label', once)
    .action(run(files, 'relabel'))
}
