import { ArrowLeftRight, Lock, Settings } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button as AriaButton } from 'react-aria-components'
import type { ScreenName } from '../../shared/ipc/app.ts'
import { api } from '../lib/api.ts'
import { useVault } from '../lib/app-state.ts'
import { goTo, sendCommand } from '../lib/commands.ts'
import { Button } from '../ui/Button.tsx'
import { Logo } from '../ui/Layout.tsx'
import { HelpButton } from './Help.tsx'
import { SCREENS } from './screens.ts'

export function AppActions(): ReactNode {
  return (
    <>
      <HelpButton />
      <Button variant="quiet" icon={Settings} onPress={() => sendCommand('settings')}>
        Settings
      </Button>
      <Button variant="quiet" icon={Lock} onPress={() => api.app.lock()}>
        Lock
      </Button>
    </>
  )
}

export function Sidebar({ current }: { current: ScreenName }): ReactNode {
  const { name, role, user, path } = useVault()
  return (
    <aside className="sidebar">
      <div className="vault-name" title={path}>
        <Logo size={36} />
        <div className="grow">
          <strong className="truncate">{name}</strong>
          <span className="hint truncate">
            {role === 'owner' ? 'You own this vault' : `Reading as ${user ?? 'a recipient'}`}
          </span>
        </div>
      </div>
      <nav aria-label="Screens">
        {SCREENS[role].map(({ name, title, icon: Icon }) => (
          <AriaButton
            key={name}
            className="button quiet"
            aria-current={name === current ? 'page' : undefined}
            onPress={() => goTo(name)}
          >
            <Icon aria-hidden />
            {title}
          </AriaButton>
        ))}
      </nav>
      <Button variant="quiet" icon={ArrowLeftRight} onPress={() => api.app.closeVault()}>
        Switch vault
      </Button>
      <AppActions />
    </aside>
  )
}
