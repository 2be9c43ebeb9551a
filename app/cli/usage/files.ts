import type { Command } from 'commander'
import { command, once, repeated, run, wholeNumberOf } from './define.ts'

export function defineFiles(program: Command): void {
  const adding = () => import('../commands/add.ts')
  const lists = () => import('../commands/lists.ts')
  const reading = () => import('../commands/read.ts')
  const arranging = () => import('../commands/arrange.ts')
  program.commandsGroup('Files:')

  command(
    program,
    'add <vault> <path...>',
    'encrypt files and folders, or update them',
    'add vault ~/accounts --label Finance',
    "add vault ~/accounts --label Finance --prune --exclude '*.tmp'",
  )
    .option('--label <label>', 'the label of the files; by default that of the folder they go into', once)
    .option('--to <dir>', 'the folder inside the vault to add them to')
    .option('--prune', 'remove files of this label that are gone from the source')
    .option('--exclude <pattern>', 'leave out what matches this glob; may be repeated', repeated)
    .option('--no-clutter', "leave out .DS_Store, Thumbs.db, Office's ~$ files and their kind")
    .option('--dry-run', 'show what would happen, and change nothing')
    .action(run(adding, 'add'))

  command(
    program,
    'update <vault> [path]',
    'read every remembered source again',
    'update vault --dry-run',
    'update vault accounts --prune',
  )
    .option('--prune', 'remove files of any label that are gone from their source')
    .option('--dry-run', 'show what would happen, and change nothing')
    .action(run(adding, 'update'))

  command(
    program,
    'sources <vault>',
    'list the sources that this computer remembers',
    'sources vault --forget accounts',
  )
    .option('--forget <path>', 'stop updating this path in the vault; its files stay', once)
    .action(run(lists, 'sources'))

  command(program, 'rules <vault>', 'list the labels that new files take', 'rules vault').action(
    run(lists, 'rules'),
  )

  command(program, 'ls <vault> [path]', 'list the files that you can read', 'ls vault accounts/2026').action(
    run(lists, 'ls'),
  )

  command(program, 'cat <vault> <path>', 'print a file', 'cat vault accounts/ledger.csv --length 1000')
    .option('--offset <bytes>', 'start this far into the file', wholeNumberOf('bytes'))
    .option('--length <bytes>', 'print at most this much', wholeNumberOf('bytes'))
    .action(run(reading, 'cat'))

  command(
    program,
    'search <vault> <text>',
    'find text inside text, PDF, Word, Excel and mail files',
    'search vault "notice period"',
    'search vault Müller --in contracts',
  )
    .option('--in <path>', 'search only this folder or file', once)
    .option('--list-unread', 'name each file that could not be searched')
    .action(run(() => import('../commands/search.ts'), 'search'))

  command(
    program,
    'extract <vault> [path...]',
    'decrypt files into a folder',
    'extract vault --out plain',
    'extract vault accounts/2026 --out plain --overwrite',
  )
    .requiredOption('--out <dir>', 'the folder to write into', once)
    .option('--overwrite', 'replace files that exist there')
    .action(run(reading, 'extract'))

  command(program, 'rm <vault> <path...>', 'remove files and folders', 'rm vault accounts/2019')
    .option('--forever', 'keep nothing in the history, and erase their earlier versions')
    .action(run(arranging, 'rm'))

  command(
    program,
    'mv <vault> <path...>',
    'rename a file or folder, or move several into a folder',
    'mv vault drafts final',
    'mv vault a.pdf b.pdf archive',
  )
    .usage('[options] <vault> <from...> <to>')
    .action(run(arranging, 'mv'))

  command(
    program,
    'relabel <vault> <path...>',
    'give files another label',
    'relabel vault minutes --label Staff',
  )
    .requiredOption('--label <label>', 'the new label', once)
    .option('--keep-narrower', 'leave what has a narrower label of its own inside a folder')
    .action(run(arranging, 'relabel'))

  command(program, 'undo <vault>', 'reverse the last add, update, move or removal', 'undo vault').action(
    run(arranging, 'undo'),
  )
}
