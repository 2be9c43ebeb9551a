import { CircleHelp } from 'lucide-react'
import { lazy, type ReactNode, Suspense } from 'react'
import { onEvent } from '../lib/api.ts'
import { createStore, useStore } from '../lib/store.ts'
import { Button } from '../ui/Button.tsx'

const AppManual = lazy(() => import('../screens/help/AppManual.tsx'))

const isOpen = createStore(false)
// Unlike other commands, it is heard over a dialog and while the app is locked.
onEvent('command', ({ command }) => command === 'help' && isOpen.set(true))

export function HelpButton(): ReactNode {
  return (
    <Button variant="quiet" icon={CircleHelp} onPress={() => isOpen.set(true)}>
      Help
    </Button>
  )
}

export function Help(): ReactNode {
  return <Suspense>{useStore(isOpen) && <AppManual onClose={() => isOpen.set(false)} />}</Suspense>
}
