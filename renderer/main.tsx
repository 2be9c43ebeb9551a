import '@fontsource-variable/inter/wght.css'
import './styles/tokens.css'
import './styles/base.css'
import './styles/controls.css'
import './styles/overlays.css'
import './styles/content.css'
import './styles/frame.css'
import { createRoot } from 'react-dom/client'
import { KeygroveError } from '../shared/errors.ts'
import { App } from './frame/App.tsx'
import { followAppState } from './lib/app-state.ts'
import { showError } from './lib/messages.ts'

window.addEventListener('unhandledrejection', (event) => {
  showError(event.reason)
  // A refusal is an answer, not a fault for the console.
  if (event.reason instanceof KeygroveError) event.preventDefault()
})
void followAppState().then(() => createRoot(document.getElementById('root')!).render(<App />))
