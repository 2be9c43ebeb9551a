import { showSummary } from '../../lib/messages.ts'
import { withdrawUndo } from './undo.ts'

/** Erasing reaches only this copy of the vault, so the others that are known are named. */
export function reportErased(title: string, copies: readonly string[] = []): void {
  withdrawUndo()
  showSummary({
    title,
    skipped: [],
    warnings: copies.map((path) => `The copy in ${path} may still hold what was erased. Update it.`),
  })
}
