import type { ReactNode } from 'react'
import { Avatar } from '../policy/Avatar.tsx'

export function PersonName({ name }: { name: string }): ReactNode {
  return (
    <>
      <Avatar name={name} />
      <span className="truncate" title={name}>
        {name}
      </span>
    </>
  )
}
