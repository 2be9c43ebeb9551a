import { X } from 'lucide-react'
import { type ReactNode, useEffect, useState } from 'react'
import { createPortal } from 'react-dom'
import { dismissToast, type Toast, toasts } from '../lib/messages.ts'
import { useStore } from '../lib/store.ts'
import { Banner } from '../ui/Banner.tsx'
import { Button } from '../ui/Button.tsx'

const SHOWN_MS = 6000

/** An error stays until it is dismissed, and any toast stays while it is pointed at or focused. */
function ToastView({ id, tone, text, action }: Toast): ReactNode {
  const [held, setHeld] = useState(false)
  useEffect(() => {
    if (held || tone === 'danger') return
    const timer = setTimeout(() => dismissToast(id), SHOWN_MS)
    return () => clearTimeout(timer)
  }, [id, tone, held])
  const buttons = (
    <>
      {action && (
        <Button size="small" onPress={action.run}>
          {action.label}
        </Button>
      )}
      <Button variant="quiet" size="small" icon={X} aria-label="Dismiss" onPress={() => dismissToast(id)} />
    </>
  )
  const [hold, release] = [() => setHeld(true), () => setHeld(false)]
  return (
    <div onPointerEnter={hold} onPointerLeave={release} onFocus={hold} onBlur={release}>
      <Banner tone={tone} action={buttons}>
        {text}
      </Banner>
    </div>
  )
}

export function Toasts(): ReactNode {
  // The attribute keeps toasts within reach while a dialog is open.
  return createPortal(
    <section className="toasts" aria-label="Messages" aria-live="polite" data-react-aria-top-layer="true">
      {useStore(toasts).map((toast) => (
        <ToastView key={toast.id} {...toast} />
      ))}
    </section>,
    document.body,
  )
}
