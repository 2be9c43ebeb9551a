/** The reader's page. The bridge comes first, as the screens use it while they load, and the shared styles second. */
import './bridge.ts'

import { start } from '../../renderer/start.ts'

import type { ReactNode } from 'react'
import { useAppState, VaultContext } from '../../renderer/lib/app-state.ts'
import { Entrance } from './Entrance.tsx'
import { Reading } from './Reading.tsx'
import './page.css'

function Page(): ReactNode {
  const { vault } = useAppState()
  return vault ? (
    <VaultContext value={vault}>
      <Reading />
    </VaultContext>
  ) : (
    <Entrance />
  )
}

// Without WebCrypto, the page's own advice stays in view.
if (crypto.subtle) void start(<Page />)
