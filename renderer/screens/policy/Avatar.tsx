import './avatar.css'
import type { ReactNode } from 'react'

export function Avatar({ name }: { name: string }): ReactNode {
  return (
    <span className="avatar" aria-hidden data-letter={/[\p{L}\p{N}]/u.exec(name)?.[0].toUpperCase() ?? '?'} />
  )
}
