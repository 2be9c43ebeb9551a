import { useLayoutEffect } from 'react'

let open = 0

export function isDialogOpen(): boolean {
  return open > 0
}

/** Counts a dialog while it is in view. Styles see this as `body.has-dialog`. */
export function useDialogPresence(): void {
  useLayoutEffect(() => {
    const count = (change: number): void =>
      void document.body.classList.toggle('has-dialog', (open += change) > 0)
    count(1)
    return () => count(-1)
  }, [])
}
