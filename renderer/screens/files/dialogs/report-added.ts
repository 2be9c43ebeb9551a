import type { Added } from '../../../../shared/ipc/files.ts'
import type { Skipped } from '../../../../shared/vault.ts'
import { plural } from '../../../lib/format.ts'
import { showSummary } from '../../../lib/messages.ts'
import { undoAction } from '../../history/undo.ts'

/** Such as "12 files added, 1 updated". What the owner was `told` beforehand is not said again. */
export function reportAdded(
  result: Added,
  told: { warnings?: boolean; skipped?: readonly Skipped[] } = {},
): void {
  const counts = (['added', 'updated', 'moved', 'removed'] as const)
    .filter((verb) => result[verb] > 0)
    .map((verb, at) => `${at === 0 ? plural(result[verb], 'file') : result[verb].toLocaleString()} ${verb}`)
  const idle = result.undo
    ? 'Folders updated'
    : result.unchanged > 0 && result.skipped.length === 0
      ? 'Already up to date'
      : 'No files were added'
  const excluded = result.excluded > 0 ? ` (${plural(result.excluded, 'item')} excluded)` : ''
  const known = new Set(told.skipped?.map(({ path }) => path))
  const skipped = result.skipped.filter(({ path }) => !known.has(path))
  showSummary(
    {
      ...result,
      skipped,
      warnings: told.warnings ? [] : result.warnings,
      title: (counts.join(', ') || idle) + excluded,
    },
    undoAction(result),
  )
}
