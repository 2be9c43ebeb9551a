import type { ReactNode } from 'react'
import { formatList, plural } from '../../../lib/format.ts'
import { Dialog } from '../../../ui/Dialog.tsx'

export function readersText(readers: readonly string[]): string {
  return formatList(readers, 6) || 'Only you'
}

/** The whole list, which a table's cell cuts short. */
export function ReadersDialog({
  of,
  readers,
  onClose,
}: {
  of: string
  readers: readonly string[]
  onClose: () => void
}): ReactNode {
  return (
    <Dialog title={`Who can read ${of}`} size="medium" onClose={onClose}>
      <p className="muted">
        You{readers.length > 0 ? ` and ${plural(readers.length, 'other')}:` : ' alone.'}
      </p>
      <p className="report-list" tabIndex={0}>
        {readers.join(', ')}
      </p>
    </Dialog>
  )
}
