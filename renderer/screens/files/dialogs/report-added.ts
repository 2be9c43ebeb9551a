import type { AddResult } from '../../../../shared/vault.ts'
import { plural } from '../../../lib/format.ts'
import { showSummary } from '../../../lib/messages.ts'

/** Such as "12 files added, 1 updated". */
export function reportAdded(result: AddResult): void {
  const counts = (['added', 'updated', 'removed'] as const)
    .filter((verb) => result[verb] > 0)
    .map((verb, at) => `${at === 0 ? plural(result[verb], 'file') : result[verb].toLocaleString()} ${verb}`)
  const idle =
    result.unchanged > 0 && result.skipped.length === 0 ? 'Already up to date' : 'No files were added'
  const excluded = result.excluded > 0 ? ` (${plural(result.excluded, 'item')} excluded)` : ''
  showSummary({ ...result, title: (counts.join(', ') || idle) + excluded })
}
