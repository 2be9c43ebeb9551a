import { Copy } from 'lucide-react'
import type { ReactNode } from 'react'
import { api } from '../lib/api.ts'
import { formatList, plural } from '../lib/format.ts'
import { summaries, toast } from '../lib/messages.ts'
import { useStore } from '../lib/store.ts'
import { Banner } from '../ui/Banner.tsx'
import { Button } from '../ui/Button.tsx'
import { Dialog } from '../ui/Dialog.tsx'

const MOST_SHOWN = 500

/** Names everything that a finished task skipped or renamed. */
export function SummaryDialog(): ReactNode {
  const [summary, ...later] = useStore(summaries)
  if (!summary) return null
  const { title, skipped, renamed = [], warnings = [] } = summary
  const items = [...skipped, ...renamed.map(({ from, to }) => ({ path: from, reason: `renamed to ${to}` }))]
  const counts = [
    skipped.length > 0 ? `${plural(skipped.length, 'item was', 'items were')} left out` : '',
    renamed.length > 0 ? `${plural(renamed.length, 'item was', 'items were')} renamed` : '',
  ]
  const close = (): void => summaries.set(later)
  const copy = async (): Promise<void> => {
    await api.app.copy({ text: items.map(({ path, reason }) => `${path}: ${reason}`).join('\n') })
    toast('Copied the list')
  }
  const footer = (
    <>
      {items.length > 0 && (
        <Button icon={Copy} onPress={copy}>
          Copy list
        </Button>
      )}
      <Button variant="primary" onPress={close} autoFocus>
        Done
      </Button>
    </>
  )
  return (
    <Dialog title={title} size="medium" onClose={close} footer={footer}>
      {warnings.slice(0, MOST_SHOWN).map((warning) => (
        <Banner key={warning} tone="warning">
          {warning}
        </Banner>
      ))}
      {items.length > 0 && (
        <>
          <Banner tone={skipped.length > 0 ? 'warning' : 'info'}>
            {formatList(counts.filter(Boolean))}.
          </Banner>
          <ul className="item-list" tabIndex={0} aria-label="Items">
            {items.slice(0, MOST_SHOWN).map(({ path, reason }, index) => (
              <li key={index}>
                <div>{path}</div>
                <div className="hint">{reason}</div>
              </li>
            ))}
            {items.length > MOST_SHOWN && (
              <li className="muted">Copy the list to see all {plural(items.length, 'item')}.</li>
            )}
          </ul>
        </>
      )}
    </Dialog>
  )
}
