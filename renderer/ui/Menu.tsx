import type { LucideIcon } from 'lucide-react'
import { type ReactNode, useRef } from 'react'
import * as Aria from 'react-aria-components'
import { createPortal } from 'react-dom'

interface ItemProps {
  icon?: LucideIcon
  danger?: boolean
  isDisabled?: boolean
  onAction: () => unknown
  children: string
}

export function MenuItem({ icon: Icon, danger, children, ...props }: ItemProps): ReactNode {
  return (
    <Aria.MenuItem className={danger ? 'menu-item danger' : 'menu-item'} textValue={children} {...props}>
      {Icon && <Icon aria-hidden />}
      {children}
    </Aria.MenuItem>
  )
}

export function MenuSeparator(): ReactNode {
  return <Aria.Separator className="menu-separator" />
}

/** `trigger` is a Button or an IconButton. */
export function Menu({ trigger, children }: { trigger: ReactNode; children: ReactNode }): ReactNode {
  return (
    <Aria.MenuTrigger>
      {trigger}
      <Aria.Popover className="popover" offset={4}>
        <Aria.Menu className="menu">{children}</Aria.Menu>
      </Aria.Popover>
    </Aria.MenuTrigger>
  )
}

export interface Point {
  x: number
  y: number
}

interface ContextMenuProps {
  label: string
  at: Point
  onClose: () => void
  children: ReactNode
}

/** Open for as long as it is rendered. */
export function ContextMenu({ label, at, onClose, children }: ContextMenuProps): ReactNode {
  const anchor = useRef<HTMLDivElement>(null)
  return (
    <>
      {createPortal(<div ref={anchor} style={{ position: 'fixed', left: at.x, top: at.y }} />, document.body)}
      <Aria.Popover
        className="popover"
        aria-label={label}
        triggerRef={anchor}
        placement="bottom start"
        offset={2}
        isOpen
        onOpenChange={onClose}
      >
        <Aria.Menu className="menu" aria-label={label} autoFocus="first" onClose={onClose}>
          {children}
        </Aria.Menu>
      </Aria.Popover>
    </>
  )
}
