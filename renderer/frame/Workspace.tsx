import { Activity, type ReactNode, useEffect, useLayoutEffect, useState } from 'react'
import { useVault } from '../lib/app-state.ts'
import { currentScreen, goTo } from '../lib/commands.ts'
import { notePlace } from '../lib/place.ts'
import { useStore } from '../lib/store.ts'
import { ErrorBoundary } from './ErrorBoundary.tsx'
import { LabelLooksProvider } from './LabelLooksProvider.tsx'
import { Notices } from './Notices.tsx'
import { SCREENS } from './screens.ts'
import { Sidebar } from './Sidebar.tsx'

/** An open vault. A screen that was visited keeps its state, such as a draft, while another is in view. */
export function Workspace(): ReactNode {
  const { role, place } = useVault()
  const screens = SCREENS[role]
  const wanted = useStore(currentScreen)
  const current = screens.some(({ name }) => name === wanted) ? wanted : 'files'
  const [visited, setVisited] = useState([current])
  if (!visited.includes(current)) setVisited([...visited, current])
  const [first] = useState(place?.screen ?? 'files')
  useLayoutEffect(() => {
    if (first !== 'files') goTo(first)
    return () => goTo('files')
  }, [first])
  useEffect(() => notePlace({ screen: current }), [current])

  return (
    <LabelLooksProvider>
      <div className="workspace">
        <Sidebar current={current} />
        <main>
          <Notices />
          {screens
            .filter(({ name }) => visited.includes(name))
            .map(({ name, View }) => (
              <Activity key={name} mode={name === current ? 'visible' : 'hidden'}>
                <ErrorBoundary>
                  <View />
                </ErrorBoundary>
              </Activity>
            ))}
        </main>
      </div>
    </LabelLooksProvider>
  )
}
