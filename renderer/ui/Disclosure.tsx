import { ChevronRight } from 'lucide-react'
import type { ReactNode } from 'react'

/** Tucks away what few people need. */
export function Disclosure({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <details className="disclosure">
      <summary>
        <ChevronRight aria-hidden />
        {title}
      </summary>
      <div className="stack">{children}</div>
    </details>
  )
}
