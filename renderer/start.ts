/** What the app's window and the reader's page both begin with. */
import '@fontsource-variable/inter/wght.css'
import './styles/tokens.css'
import './styles/base.css'
import './styles/controls.css'
import './styles/overlays.css'
import './styles/content.css'
import './styles/frame.css'
import type { ReactNode } from 'react'
import { createRoot } from 'react-dom/client'
import { KeygroveError } from '../shared/errors.ts'
import { followAppState } from './lib/app-state.ts'
import { showError } from './lib/messages.ts'

export async function start(screen: ReactNode): Promise<void> {
  window.addEventListener('unhandledrejection', (event) => {
    showError(event.reason)
    // A refusal is an answer, not a fault for the console.
    if (event.reason instanceof KeygroveError) event.preventDefault()
  })
  await followAppState()
  createRoot(document.getElementById('root')!).render(screen)
}
