import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { hasCode } from '../../shared/errors.ts'
import { messageOf } from '../lib/messages.ts'

export type Tone = 'info' | 'success' | 'warning' | 'danger'

const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleAlert }

interface Props {
  tone?: Tone
  title?: string
  action?: ReactNode
  children?: ReactNode
}

/** An error may appear below the part of a dialog that is visible. */
function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' })
}

export function Banner({ tone = 'info', title, action, children }: Props): ReactNode {
  const Icon = ICONS[tone]
  return (
    <div
      className="banner"
      data-tone={tone}
      role={tone === 'danger' ? 'alert' : 'status'}
      ref={tone === 'danger' ? bringIntoView : undefined}
    >
      <Icon aria-hidden />
      <div className="grow">
        {title && <strong>{title} </strong>}
        {children}
      </div>
      {action}
    </div>
  )
}

const scrollIntoView = (element: HTMLElement | null): void =>
  void element?.scrollIntoView({ block: 'nearest' })

/** Shows nothing when there is no error. */
export function ErrorMessage({ error }: { error: unknown }): ReactNode {
  if (!error) return null
  return (
    <div ref={scrollIntoView}>
      <Banner tone={hasCode(error, 'cancelled') ? 'info' : 'danger'}>{messageOf(error)}</Banner>
    </div>
  )
}
