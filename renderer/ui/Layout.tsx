import { LoaderCircle, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import logo from './icon.svg'

interface Section {
  title: string
  description?: ReactNode
  actions?: ReactNode
  children?: ReactNode
}

/** A sidebar screen. A child with the class `fill` takes the height that is left. */
export function Screen({ title, description, actions, children }: Section): ReactNode {
  return (
    <div className="screen stack fill">
      <header className="heading">
        <div className="grow">
          <h1>{title}</h1>
          {description && <p className="muted">{description}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </div>
  )
}

export function Card({
  icon: Icon,
  title,
  description,
  actions,
  children,
}: Section & { icon?: LucideIcon }): ReactNode {
  return (
    <section className="card stack" aria-label={title}>
      <div className="heading">
        {Icon && (
          <span className="emblem small">
            <Icon aria-hidden />
          </span>
        )}
        <div className="grow">
          <h2>{title}</h2>
          {description && <p className="muted">{description}</p>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </section>
  )
}

export function EmptyState({
  icon: Icon,
  title,
  description,
  actions,
}: Omit<Section, 'children'> & { icon: LucideIcon }): ReactNode {
  return (
    <div className="empty">
      <span className="emblem">
        <Icon aria-hidden />
      </span>
      <h2>{title}</h2>
      {description && <p className="muted">{description}</p>}
      {actions && <div className="row">{actions}</div>}
    </div>
  )
}

export function Loading(): ReactNode {
  return (
    <div className="empty loading" role="status" aria-label="Loading">
      <LoaderCircle className="spin" aria-hidden />
    </div>
  )
}

export function Logo({ size }: { size: number }): ReactNode {
  return <img src={logo} alt="" width={size} height={size} draggable={false} />
}
