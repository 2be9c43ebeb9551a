import type { Command } from 'commander'
import { command, once, run, wholeNumberOf } from './define.ts'

export function defineHistory(program: Command): void {
  const versions = () => import('../commands/history.ts')
  const history = command(program, 'history', 'list, restore or erase what was replaced or removed')

  command(
    history,
    'list <vault> [path]',
    'list versions, newest first',
    'history list vault accounts',
  ).action(run(versions, 'list'))
  command(history, 'cat <vault> <id>', 'print a version', 'history cat vault 3f9a01c2d4e5').action(
    run(versions, 'cat'),
  )
  command(history, 'restore <vault> <id...>', 'bring versions back', 'history restore vault 3f9a01c2d4e5')
    .option('--label <label>', 'their label; by default the one that they had, or a narrower one', once)
    .action(run(versions, 'restore'))
  command(
    history,
    'erase <vault> [path]',
    'erase all versions, or those of a file or folder',
    'history erase vault accounts/2019',
  ).action(run(versions, 'erase'))
  command(history, 'keep <vault>', 'choose how long versions are kept', 'history keep vault --days 90')
    .requiredOption('--days <number>', 'with 0, none are, and the history is erased', wholeNumberOf('days'))
    .action(run(versions, 'keep'))
}
