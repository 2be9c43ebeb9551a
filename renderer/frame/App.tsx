import type { ReactNode } from 'react'
import { useAppState, VaultContext } from '../lib/app-state.ts'
import { KeptNotice } from '../screens/files/kept/KeptNotice.tsx'
import { HomeFlows } from '../screens/home/HomeFlows.tsx'
import { HomeScreen } from '../screens/home/HomeScreen.tsx'
import { ReplyNotices } from '../screens/replies/ReplyNotices.tsx'
import { TaskBar } from '../ui/TaskBar.tsx'
import { ErrorBoundary } from './ErrorBoundary.tsx'
import { Settings } from './Settings.tsx'
import { AppActions } from './Sidebar.tsx'
import { SummaryDialog } from './SummaryDialog.tsx'
import { Toasts } from './Toasts.tsx'
import { Unlock } from './Unlock.tsx'
import { Workspace } from './Workspace.tsx'
import '../lib/drop.ts'

/** Locking unmounts everything else, and with it every name and preview. */
export function App(): ReactNode {
  const { phase, vault } = useAppState()
  if (phase !== 'unlocked') return <Unlock key={phase} />
  return (
    <div className="frame">
      <ErrorBoundary>
        {vault ? (
          <VaultContext value={vault}>
            <Workspace key={`${vault.vaultId} ${vault.role} ${vault.path}`} />
          </VaultContext>
        ) : (
          <div className="lobby">
            <header className="row">
              <AppActions />
            </header>
            <main>
              <KeptNotice />
              <ReplyNotices />
              <HomeScreen />
            </main>
          </div>
        )}
        <HomeFlows />
      </ErrorBoundary>
      <TaskBar />
      <Settings />
      <SummaryDialog />
      <Toasts />
    </div>
  )
}
