import { Printer } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { createPortal, flushSync } from 'react-dom'
import { api } from '../lib/api.ts'
import { Button } from './Button.tsx'

/** What is printed, or the way to make it. Nothing is printed if that gives null. */
export type Printed = ReactNode | (() => ReactNode | Promise<ReactNode>)

/** Prints `sheet` alone, on white. `portal` must be rendered. */
export function usePrint(sheet: Printed): {
  print: () => Promise<void>
  printing: boolean
  portal: ReactNode
} {
  const [job, setJob] = useState<{ made?: ReactNode }>()
  async function print(): Promise<void> {
    if (job) return
    setJob({})
    try {
      const made = await (typeof sheet === 'function' ? sheet() : sheet)
      if (made === null) return
      flushSync(() => setJob({ made }))
      await Promise.allSettled(
        [...document.querySelectorAll<HTMLImageElement>('.print-sheet img')].map((image) => image.decode()),
      )
      // A lock or a closed dialog has taken it away meanwhile.
      if (document.querySelector('.print-sheet')) await api.app.print()
    } finally {
      setJob(undefined)
    }
  }
  const portal =
    job?.made !== undefined && createPortal(<div className="print-sheet">{job.made}</div>, document.body)
  return { print, printing: job !== undefined, portal }
}

export function PrintButton({ sheet, children = 'Print' }: { sheet: Printed; children?: string }): ReactNode {
  const { print, printing, portal } = usePrint(sheet)
  return (
    <>
      <Button size="small" icon={Printer} isPending={printing} onPress={print}>
        {children}
      </Button>
      {portal}
    </>
  )
}
