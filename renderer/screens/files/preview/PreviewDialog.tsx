import { ChevronLeft, ChevronRight, Download, ExternalLink } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatBytes, formatDate } from '../../../lib/format.ts'
import { useQuery } from '../../../lib/query.ts'
import { Button, IconButton } from '../../../ui/Button.tsx'
import { LabelChips } from '../../../ui/Chip.tsx'
import { Dialog } from '../../../ui/Dialog.tsx'
import { Sought } from '../../../ui/DocumentFrame.tsx'
import type { Actions } from '../actions.ts'
import type { Listing } from '../listing.ts'
import { PreviewBody } from './PreviewBody.tsx'
import type { Shown } from './shown.ts'

interface Props extends Shown {
  listing: Listing
  actions: Actions
  onShow: (shown: Shown | null) => void
}

export function PreviewDialog({ row, index, listing, actions, onShow }: Props): ReactNode {
  const from = Math.max(0, index - 1)
  const { data: near } = useQuery(
    async () => ({ from, rows: await listing.rows.slice(from, index + 2) }),
    index,
  )
  const step = (label: string, icon: typeof ChevronLeft, to: number): ReactNode => {
    const next = near?.rows[to - near.from]
    // Rows on their way must not disable the button, which would lose the focus.
    const isDisabled = index < 0 || to < 0 || to >= listing.rows.count || next?.kind === 'folder'
    return (
      <IconButton
        label={label}
        icon={icon}
        isDisabled={isDisabled}
        onPress={() => next && onShow({ row: next, index: to })}
      />
    )
  }
  const footer = (
    <>
      {step('Previous file', ChevronLeft, index - 1)}
      {step('Next file', ChevronRight, index + 1)}
      <LabelChips names={row.labels} most={1} />
      <span className="hint grow truncate">
        {formatBytes(row.size)} · {formatDate(row.mtimeMs)}
      </span>
      {!actions.isInPage && (
        <Button icon={ExternalLink} onPress={() => actions.openWith(row)}>
          Open in its usual app
        </Button>
      )}
      <Button
        icon={Download}
        isDisabled={listing.view.asUser !== undefined}
        onPress={() => actions.ask({ kind: 'extract', rows: [row] })}
      >
        {actions.extractLabel}
      </Button>
    </>
  )
  return (
    <Dialog title={row.name} size="full" footer={footer} onClose={() => onShow(null)}>
      <Sought value={listing.inside ? listing.view.search : ''}>
        <PreviewBody key={row.path} name={row.name} file={row.path} saveAttachment={actions.saveAttachment} />
      </Sought>
    </Dialog>
  )
}
