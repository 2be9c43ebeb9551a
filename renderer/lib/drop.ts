import { useEffect, useEffectEvent, useState } from 'react'
import { hearDragEnd } from '../../shared/drops.ts'
import type { Grant } from '../../shared/ipc/method.ts'
import { unwrap } from './api.ts'
import { isDialogOpen } from './dialogs.ts'

export const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false

// The whole window takes files, since a bundle may be dropped anywhere.
const accept = (event: DragEvent): unknown => hasFiles(event) && event.preventDefault()
window.addEventListener('dragenter', accept)
window.addEventListener('dragover', accept)
hearDragEnd('drop', accept)

/**
 * Hears files and folders dropped on the window while the screen is in view and no dialog is open.
 * Returns whether some are being dragged over it. Bundles go to `pendingBundles` instead.
 */
export function useDrop(handler: (grants: Grant[], target: EventTarget | null) => unknown): boolean {
  const [dragging, setDragging] = useState(false)
  const handle = useEffectEvent(handler)
  useEffect(() => {
    const stop = new AbortController()
    const options = { signal: stop.signal }
    const drop = async ({ target }: DragEvent): Promise<void> => {
      setDragging(false)
      const grants = unwrap(await window.keygrove.takeDrop())
      if (grants.length > 0 && !isDialogOpen()) await handle(grants, target)
    }
    window.addEventListener('dragover', (event) => setDragging(hasFiles(event) && !isDialogOpen()), options)
    hearDragEnd('dragleave', (event) => event.relatedTarget || setDragging(false), options)
    hearDragEnd('drop', drop, options)
    return () => stop.abort()
  }, [])
  return dragging
}
